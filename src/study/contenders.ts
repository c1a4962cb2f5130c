/** The machines of a comparison, checked and flattened so that launch.json can ask for each. */
import { openInput } from '../machine/input';
import { type Machine, resolveMachine } from '../machine/machine';
import type { MachineRequest } from '../machine/request';
import { InputError } from '../trace/input-error';
import type { Contender } from './compare';
import { flattened } from './launch';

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
  return { name, ...flattened(requests, resolveForAny(requests, inputs)) };
}
