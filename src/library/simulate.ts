import { traceFromText } from '../formats/open-trace';
import { requestsFor } from '../machine/choice';
import { type Input, openInput } from '../machine/input';
import type { MachineRequest } from '../machine/request';
import { type Result, type Simulation, createSimulation } from '../machine/simulation';
import type { Mechanism } from '../pipeline/mechanism';
import { isMechanism } from '../plugins/definition';
import { loadPlugin, pluginOf } from '../plugins/load';
import { InputError, suggestion } from '../trace/input-error';

/** Each is as the flag of `misspec run` with the same name. */
export interface SimulateOptions {
  use?: readonly string[];
  set?: Readonly<Record<string, string | number | boolean>>;
  config?: string;
  /** Files, or mechanisms themselves. */
  plugins?: readonly (string | Mechanism)[];
  skip?: number | string;
  warmup?: number;
  max?: number;
  cpu?: string | number;
  accesses?: boolean;
  /** A program's arguments, and its standard input. */
  args?: readonly string[];
  stdin?: string | Uint8Array;
  readable?: readonly string[];
  writable?: readonly string[];
}

type Rule = readonly [what: string, holds: (value: unknown) => boolean];

const PLACE = { file: 'simulate' };
const isText = (value: unknown): value is string => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const TEXTS: Rule = ['a list of strings', (value) => Array.isArray(value) && value.every(isText)];

const RULES: Record<keyof SimulateOptions, Rule> = {
  use: TEXTS,
  set: ['an object, such as { rob: 128 }', (value) => typeof value === 'object' && value !== null],
  config: ['a path', isText],
  plugins: [
    'a list of paths and mechanisms',
    (value) => Array.isArray(value) && value.every((one) => isText(one) || isMechanism(one)),
  ],
  skip: ['a count or a symbol', (value) => isCount(value) || isText(value)],
  warmup: ['a count', isCount],
  max: ['a count', isCount],
  cpu: ["a CPU's name or number", (value) => isCount(value) || isText(value)],
  accesses: ['true or false', (value) => typeof value === 'boolean'],
  args: TEXTS,
  stdin: ['a string or bytes', (value) => isText(value) || value instanceof Uint8Array],
  readable: TEXTS,
  writable: TEXTS,
};

function check(options: SimulateOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name))
      throw new InputError(`unknown option "${name}"${suggestion(name, Object.keys(RULES))}`, PLACE);
    const [what, holds] = RULES[name as keyof SimulateOptions];
    if (value !== undefined && !holds(value)) throw new InputError(`${name} must be ${what}`, PLACE);
  }
}

const requestsOf = ({ plugins = [], ...choice }: SimulateOptions): MachineRequest[] =>
  requestsFor(choice, PLACE, {
    plugins: plugins.map((one) => (isText(one) ? loadPlugin(one) : pluginOf([one], [PLACE.file]))),
  });

function open(input: string | { text: string }, options: SimulateOptions): Input {
  const { cpu, args = [], stdin, readable = [], writable = [] } = options;
  if (isText(input)) {
    const bytes = isText(stdin) ? new TextEncoder().encode(stdin) : stdin;
    return openInput(input, {
      cpu,
      guest: { args: [...args], stdin: bytes, readable: [...readable], writable: [...writable] },
    });
  }
  if (isText(input?.text)) return traceFromText(input.text);
  throw new InputError('the input must be a path, or { text } with the lines of a trace', PLACE);
}

/**
 * Runs a file, or the text of an `.mtrace`, to its end on the calling thread, and gives what `misspec run --json` prints.
 * It throws an `InputError` or a `CheckFailure`. A false `expect` line is no error, but a verdict in the result.
 */
export function simulate(input: string | { text: string }, options: SimulateOptions = {}): Result {
  check(options);
  const requests = requestsOf(options);
  const opened = open(input, options);
  let simulation: Simulation | undefined;
  try {
    simulation = createSimulation(opened, requests, { ...options, countsAccesses: options.accesses });
    simulation.run();
    return simulation.result();
  } finally {
    simulation?.emulator?.close();
    opened.close();
  }
}
