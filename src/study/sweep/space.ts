/** The points at which each machine of a study runs, and the whole machine at each. */
import { catalogueOf, type Machine, resolveMachine } from '../../machine/machine';
import { type MachineRequest, readAssignment } from '../../machine/request';
import { InputError, describePlace } from '../../trace/input-error';
import { type Choice, flattened } from '../launch';
import type { Point } from '../results';
import type { Axis, StudyMachine } from './machines';
import { type MachineIdentity, type Survey, identityOf } from './run';

const pointsOf = (axes: readonly Axis[]): Point[] =>
  axes.reduce<Point[]>(
    (points, { key, values }) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [key]: value }))),
    [{}],
  );

export const requestAt = (point: Point, axes: readonly Axis[]): MachineRequest => ({
  use: [],
  set: axes.filter(({ key }) => key in point).map(({ key, place }) => ({ key, value: point[key], place })),
});

/** A fault is the trace's if the machine stands without the trace's own lines, and otherwise the study's. */
function resolveFor(
  surveyed: Survey,
  requests: readonly MachineRequest[],
): { machine: Machine; surveyed: Survey } {
  try {
    return { machine: resolveMachine([surveyed.preamble, ...requests]), surveyed };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { machine: resolveMachine(requests), surveyed: { ...surveyed, fault: error.message } };
  }
}

/** The study has warned of settings that have no effect, so its runs do not. */
function choiceOf(requests: readonly MachineRequest[], machine: Machine): Choice {
  const { use, set } = flattened(requests, machine);
  return { use, set: Object.fromEntries(Object.entries(set).filter(([key]) => key in machine.description)) };
}

interface Resolution {
  readonly identity: MachineIdentity;
  readonly choice: Choice;
}

/** Inputs whose own lines ask for the same share the work. */
export function resolverOf(
  requests: readonly MachineRequest[],
): (surveyed: Survey) => Resolution & { surveyed: Survey } {
  const known = new Map<string, Resolution>();
  return (given) => {
    const lines = JSON.stringify(given.preamble, ['use', 'set', 'id', 'key', 'value']);
    if (known.has(lines)) return { ...known.get(lines)!, surveyed: given };
    const { machine, surveyed } = resolveFor(given, requests);
    const resolution = { identity: identityOf(machine), choice: choiceOf(requests, machine) };
    if (surveyed === given) known.set(lines, resolution);
    return { ...resolution, surveyed };
  };
}

/** A trace's own lines may choose a mechanism, so a machine has a setting if it has it for any input. */
export function spaceOf(
  machines: readonly StudyMachine[],
  axes: readonly Axis[],
  surveys: readonly Survey[],
  plugins: MachineRequest,
): { points: Point[][]; warnings: string[] } {
  const catalogue = catalogueOf([plugins]);
  const first = requestAt(Object.fromEntries(axes.map(({ key, values }) => [key, values[0]])), axes);
  const settings = machines.map(({ requests }) => {
    const resolved = surveys.map((surveyed) => resolveFor(surveyed, [plugins, ...requests, first]).machine);
    return new Set(resolved.flatMap(({ description }) => Object.keys(description)));
  });
  const lacking = (key: string): string =>
    `${key} has no effect, since ${catalogue.settings.get(key)!.owner!.id} is not in use`;
  for (const { key, place } of axes)
    if (!settings.some((keys) => keys.has(key)))
      throw new InputError(`${lacking(key)} in any machine`, place);

  const given = machines.map(({ requests }) => requests.flatMap(({ set }) => set));
  const warnings = [...new Set(given.flat())].flatMap((assignment) => {
    const { key } = readAssignment(assignment, catalogue);
    const isUsed = settings.some((keys, index) => keys.has(key) && given[index].includes(assignment));
    return isUsed ? [] : `${describePlace(assignment.place)}: ${lacking(key)}.`;
  });
  return { points: settings.map((keys) => pointsOf(axes.filter(({ key }) => keys.has(key)))), warnings };
}
