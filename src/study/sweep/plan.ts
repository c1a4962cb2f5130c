/** All that a study asks for, checked and keyed, before anything runs. */
import { basename } from 'node:path';
import { type Machine, catalogueOf, resolveMachine } from '../../machine/machine';
import { type MachineRequest, readAssignment } from '../../machine/request';
import type { SettingValue } from '../../pipeline/setting';
import { loadPlugins } from '../../plugins/load';
import { InputError, describePlace } from '../../trace/input-error';
import { checkClaim, needsAccesses } from '../claims';
import type { Job, PluginFiles } from '../job';
import type { Launch, Point, Results, Row } from '../results';
import type { Digests } from './digests';
import { type InputPart, inputsOf, portablePath } from './inputs';
import { type Axis, type StudyMachine, axesOf, baselineOf, machinesOf } from './machines';
import { NO_REQUEST, type Run, type Survey, buildOf, runOf, survey } from './run';
import type { StudyFile } from './study-file';
import type { WrittenStudy } from './study-schema';

const MOST_RUNS = 200_000;

export interface PlannedCell extends Pick<Row, 'input' | 'machine' | 'point' | 'launch'> {
  readonly parts: readonly { readonly run: Run; readonly weight: number }[];
}

export interface Plan {
  readonly heading: Pick<Results, 'title' | 'paper' | 'inputs' | 'machines' | 'baseline' | 'varied'>;
  readonly claims: NonNullable<WrittenStudy['claims']>;
  readonly cells: readonly PlannedCell[];
  /** Each once, in the study's order. */
  readonly runs: readonly Run[];
  readonly warnings: readonly string[];
}

type Choice = Pick<Launch, 'use' | 'set'>;

export const nameOfStudy = (path: string): string => basename(path).replace(/(?<=.)(\.study)?\.jsonc?$/i, '');

const pointsOf = (axes: readonly Axis[]): Point[] =>
  axes.reduce<Point[]>(
    (points, { key, values }) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [key]: value }))),
    [{}],
  );

const requestAt = (point: Point, axes: readonly Axis[]): MachineRequest => ({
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

/** One `use` and one `set` that give the same machine. A later preset may have overridden a setting. */
function flattened(requests: readonly MachineRequest[], { catalogue, description }: Machine): Choice {
  const keys = requests.flatMap(({ set }) =>
    set.map((assignment) => readAssignment(assignment, catalogue).key),
  );
  return {
    use: requests.flatMap(({ use }) => use.map(({ id }) => id)),
    set: Object.fromEntries(
      keys.filter((key) => key in description).map((key) => [key, description[key] as SettingValue]),
    ),
  };
}

function requestOf({ use, set }: Choice): Job['requests'][number] {
  const place = { file: 'the study' };
  return {
    use: use.map((id) => ({ id, place })),
    set: Object.entries(set).map(([key, value]) => ({ key, value, place })),
  };
}

function launchOf({ input, region }: InputPart, choice: Choice, results: string): Launch {
  const at = (path: string): string => portablePath(results, path);
  const { path, cpu, args, stdin, readable, cwd } = input;
  return {
    program: at(path),
    cpu,
    args,
    stdin: stdin && at(stdin),
    readable: readable?.map(at),
    cwd: readable && cwd && at(cwd),
    ...region,
    ...choice,
  };
}

function checkClaims({ written, placeOf }: StudyFile, heading: Plan['heading']): void {
  for (const [index, claim] of (written.claims ?? []).entries()) {
    try {
      checkClaim(claim, heading);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, placeOf(['claims', index])) : error;
    }
  }
}

/** `results` is the folder of the results, and the paths of `plugins` are absolute. */
export async function planOf(
  study: StudyFile,
  results: string,
  plugins: PluginFiles,
  digests: Digests,
): Promise<Plan> {
  const loaded = { ...NO_REQUEST, ...loadPlugins(plugins.plugin ?? [], plugins.offer) };
  const catalogue = catalogueOf([loaded]);
  const machines = machinesOf(study, catalogue);
  const axes = axesOf(study, catalogue);
  const inputs = inputsOf(study);
  const { title = nameOfStudy(study.path), paper, accesses, claims = [] } = study.written;
  const names = machines.map(({ name }) => name);
  const heading = {
    title,
    paper,
    inputs: inputs.map(({ name }) => name),
    machines: names,
    baseline: baselineOf(study, names),
    varied: Object.fromEntries(axes.map(({ key, values }) => [key, values])),
  };
  checkClaims(study, heading);
  const allParts = inputs.flatMap(({ parts }) => parts);
  if (axes.reduce((runs, { values }) => runs * values.length, allParts.length * machines.length) > MOST_RUNS)
    throw new InputError(`the study has more than ${MOST_RUNS} runs; split it up`, study.placeOf(['vary']));

  const build = await buildOf(digests);
  const surveys = new Map<InputPart, Survey>();
  for (const part of allParts) surveys.set(part, await survey(part, build, digests));

  // A trace's own lines may choose a mechanism, so a machine has a setting if it has it for any input.
  const ofCore = axes.filter(({ key }) => !catalogue.settings.get(key)!.owner);
  const first = requestAt(Object.fromEntries(ofCore.map(({ key, values }) => [key, values[0]])), axes);
  const settingsOf = ({ requests }: StudyMachine): Set<string> =>
    new Set(
      [...surveys.values()].flatMap((surveyed) =>
        Object.keys(resolveFor(surveyed, [loaded, ...requests, first]).machine.description),
      ),
    );
  const settings = machines.map(settingsOf);
  const lacking = (key: string): string =>
    `${key} has no effect, since ${catalogue.settings.get(key)!.owner!.id} is not in use`;
  for (const { key, place } of axes)
    if (!settings.some((keys) => keys.has(key)))
      throw new InputError(`${lacking(key)} in any machine`, place);
  const assignments = machines.flatMap(({ requests }) => requests.flatMap(({ set }) => set));
  const warnings = [...new Set(assignments)].flatMap((assignment) => {
    const { key } = readAssignment(assignment, catalogue);
    const isUsed = machines.some(
      ({ requests }, index) =>
        settings[index].has(key) && requests.some(({ set }) => set.includes(assignment)),
    );
    return isUsed ? [] : `${describePlace(assignment.place)}: ${lacking(key)}.`;
  });

  const countsAccesses = accesses === true || needsAccesses(claims);
  const runs = new Map<string, Run>();
  const cells: PlannedCell[] = [];
  for (const input of inputs) {
    const heaviest = input.parts.reduce((best, part) => (part.weight > best.weight ? part : best));
    for (const [index, { name, requests: own }] of machines.entries()) {
      for (const point of pointsOf(axes.filter(({ key }) => settings[index].has(key)))) {
        const requests = [loaded, ...own, requestAt(point, axes)];
        const where = [name, ...Object.entries(point).map((entry) => entry.join('='))].join(' ');
        const parts: PlannedCell['parts'][number][] = [];
        let launch!: Launch;
        for (const [number, part] of input.parts.entries()) {
          const { machine, surveyed } = resolveFor(surveys.get(part)!, requests);
          const choice = flattened(requests, machine);
          const job = {
            input: part.input,
            region: part.region,
            requests: [requestOf(choice)],
            plugins,
            countsAccesses,
          };
          const label = `${input.name}${input.parts.length > 1 ? ` (region ${number + 1})` : ''} on ${where}`;
          const run = await runOf(label, job, surveyed, machine, digests);
          if (!runs.has(run.key)) runs.set(run.key, run);
          parts.push({ run: runs.get(run.key)!, weight: part.weight });
          if (part === heaviest) launch = launchOf(part, choice, results);
        }
        cells.push({ input: input.name, machine: name, point, launch, parts });
      }
    }
  }
  return { heading, claims, cells, runs: [...runs.values()], warnings };
}
