import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { codeOf } from '../debugger/code/code-of';
import { Debugger } from '../debugger/debugger';
import { Lockstep } from '../debugger/lockstep/lockstep';
import { type Team, soloTeam } from '../debugger/team';
import { readBytes } from '../formats/read-file';
import { type MachineChoice, requestsFor } from '../machine/choice';
import { type GuestOptions, type Input, openInput } from '../machine/input';
import type { MachineRequest } from '../machine/request';
import { type Simulation, createSimulation } from '../machine/simulation';
import { loadPlugins } from '../plugins/load';
import { InputError } from '../trace/input-error';
import { type LaunchSettings, PLACE } from './launch-settings';

/** Takes text for the client's console. */
export type Print = (category: 'stdout' | 'stderr' | 'console', text: string) => void;

function guestOptions({ cwd, args, stdin, readable, writable }: LaunchSettings, print: Print): GuestOptions {
  // A character may be split between two writes.
  const decoders = { 1: new TextDecoder(), 2: new TextDecoder() };
  return {
    args,
    cwd: resolve(cwd),
    stdin: stdin === undefined ? undefined : readBytes(resolve(cwd, stdin), `the program's "stdin"`),
    readable: readable.map((folder) => resolve(cwd, folder)),
    writable: writable.map((folder) => resolve(cwd, folder)),
    onOutput: (descriptor, bytes) =>
      print(descriptor === 1 ? 'stdout' : 'stderr', decoders[descriptor].decode(bytes, { stream: true })),
    onRefusal: (message) => print('console', `warning: ${message}\n`),
  };
}

/** For each machine. Each gets its own copy of the plugins, so that they share nothing. */
function requestsOf(settings: LaunchSettings, print: Print): MachineRequest[][] {
  const { cwd, compare } = settings;
  const inFolder = (file: string): string => resolve(cwd, file);
  const located = ({ use, set, config }: MachineChoice): MachineChoice => ({
    use,
    set,
    config: config && inFolder(config),
  });
  const plugins = (): ReturnType<typeof loadPlugins> =>
    loadPlugins(settings.plugins.map(inFolder), settings.offer.map(inFolder), (text) =>
      print('console', text),
    );
  const own = (): MachineRequest[] => requestsFor(located(settings), PLACE, plugins());
  if (!compare) return [own()];
  const base = compare.alone ? requestsFor({}, PLACE, { offered: plugins().offered }) : own();
  return [own(), [...base, ...requestsFor(located(compare), { file: `${PLACE.file}, "compare"` })]];
}

export function launch(settings: LaunchSettings, print: Print): Team {
  const { program, cwd, cpu, justMyCode } = settings;
  const pathMap = Object.fromEntries(
    Object.entries(settings.pathMap).map(([from, to]) => [from, resolve(cwd, to)]),
  );
  const debug = (simulation: Simulation): Debugger =>
    new Debugger(simulation, codeOf(simulation, pathMap), { justMyCode });
  const machines = requestsOf(settings, print);
  const guest = guestOptions(settings, print);
  const inputs: Input[] = [];
  const simulations: Simulation[] = [];
  if (machines.length > 1 && statSync(program, { throwIfNoEntry: false })?.isFIFO())
    throw new InputError('two machines cannot read one pipe; save the trace as a file', { file: program });
  try {
    for (const requests of machines) {
      const host = simulations.at(0)?.emulator?.host;
      inputs.push(openInput(program, { rewindable: true, cpu, guest: { ...guest, host } }));
      simulations.push(createSimulation(inputs.at(-1)!, requests, settings));
    }
    return simulations.length > 1 ? new Lockstep(simulations, debug) : soloTeam(debug(simulations[0]));
  } catch (error) {
    for (const input of inputs) input.close();
    throw error;
  }
}
