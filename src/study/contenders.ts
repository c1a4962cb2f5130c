/** The machines of a comparison, checked and flattened so that launch.json can ask for each. */
import { openInput } from '../machine/input';
import { type Machine, catalogueOf, resolveMachine } from '../machine/machine';
import { type MachineRequest, readAssignment, readUse } from '../machine/request';
import type { SettingValue } from '../pipeline/setting';
import { InputError } from '../trace/input-error';
import type { Contender } from './compare';

function ownLinesOf(path: string): MachineRequest {
  const input = openInput(path);
  input.close();
  return input.preamble;
}

/** Settings that clash on the default machine may still fit those that a trace brings. */
function resolveForAny(requests: readonly MachineRequest[], inputs: readonly string[]): Machine {
  let clash: InputError | undefined;
  for (const input of [undefined, ...inputs]) {
    try {
      return resolveMachine(input === undefined ? requests : [ownLinesOf(input), ...requests]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      clash ??= error;
    }
  }
  throw clash!;
}

/** Throws for an unknown id, a bad value, or settings that clash whatever the input. */
export function contenderOf(
  name: string,
  requests: readonly MachineRequest[],
  inputs: readonly string[],
): Contender {
  const catalogue = catalogueOf(requests);
  const ofPlugins = requests.flatMap(({ plugins = [] }) => plugins.flatMap(({ mechanisms }) => mechanisms));
  const used = requests.flatMap(({ use }) => use.map((one) => readUse(one, catalogue)));
  const assigned = requests.flatMap(({ set }) => set.map((one) => readAssignment(one, catalogue)));
  const { description } = resolveForAny(requests, inputs);
  return {
    name,
    use: [...ofPlugins, ...used].map(({ id }) => id),
    // A later preset may have overridden what was assigned.
    set: Object.fromEntries(
      assigned.map(({ key, value }) => [key, (description[key] as SettingValue) ?? value]),
    ),
  };
}
