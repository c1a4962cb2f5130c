/** All that a study asks for, checked and keyed, before anything runs. */
import { basename } from 'node:path';
import { requestsFor } from '../../machine/choice';
import { catalogueOf } from '../../machine/machine';
import { loadPlugins } from '../../plugins/load';
import { InputError } from '../../trace/input-error';
import { checkClaim, needsAccesses } from '../claims';
import type { PluginFiles } from '../job';
import { launchOf } from '../launch';
import type { Results, Row } from '../results';
import type { Digests } from './digests';
import { type InputPart, type StudyInput, inputsOf } from './inputs';
import { type Axis, type StudyMachine, axesOf, baselineOf, machinesOf } from './machines';
import { NO_REQUEST, type Run, type Survey, buildOf, runOf, survey } from './run';
import { requestAt, resolverOf, spaceOf } from './space';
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

export const nameOfStudy = (path: string): string => basename(path).replace(/(?<=.)(\.study)?\.jsonc?$/i, '');

function headingOf(
  study: StudyFile,
  inputs: readonly StudyInput[],
  machines: readonly StudyMachine[],
  axes: readonly Axis[],
): Plan['heading'] {
  const { title = nameOfStudy(study.path), paper } = study.written;
  const names = machines.map(({ name }) => name);
  return {
    title,
    paper,
    inputs: inputs.map(({ name }) => name),
    machines: names,
    baseline: baselineOf(study, names),
    varied: Object.fromEntries(axes.map(({ key, values }) => [key, values])),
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
  const { accesses, claims = [] } = study.written;
  const heading = headingOf(study, inputs, machines, axes);
  checkClaims(study, heading);
  const allParts = inputs.flatMap(({ parts }) => parts);
  if (axes.reduce((runs, { values }) => runs * values.length, allParts.length * machines.length) > MOST_RUNS)
    throw new InputError(`the study has more than ${MOST_RUNS} runs; split it up`, study.placeOf(['vary']));

  const build = await buildOf(digests);
  const surveys = new Map<InputPart, Survey>();
  for (const part of allParts) surveys.set(part, await survey(part, build, digests));

  const { points, warnings } = spaceOf(machines, axes, [...surveys.values()], loaded);

  const countsAccesses = accesses === true || needsAccesses(claims);
  const columns = machines.flatMap(({ name, requests }, index) =>
    points[index].map((point) => ({
      machine: name,
      point,
      words: [name, ...Object.entries(point).map((entry) => entry.join('='))].join(' '),
      resolve: resolverOf([loaded, ...requests, requestAt(point, axes)]),
    })),
  );
  const runs = new Map<string, Run>();
  const cells: PlannedCell[] = [];
  for (const input of inputs) {
    const heaviest = input.parts.reduce((best, part) => (part.weight > best.weight ? part : best));
    for (const { machine, point, words, resolve } of columns) {
      const parts: PlannedCell['parts'][number][] = [];
      for (const [number, part] of input.parts.entries()) {
        const { identity, choice, surveyed } = resolve(surveys.get(part)!);
        const job = {
          input: part.input,
          region: part.region,
          requests: requestsFor(choice, { file: 'the study' }),
          plugins,
          countsAccesses,
        };
        const label = `${input.name}${input.parts.length > 1 ? ` (region ${number + 1})` : ''} on ${words}`;
        const run = await runOf(label, job, surveyed, identity, digests);
        if (!runs.has(run.key)) runs.set(run.key, run);
        parts.push({ run: runs.get(run.key)!, weight: part.weight });
      }
      const launch = launchOf(
        heaviest.input,
        heaviest.region,
        resolve(surveys.get(heaviest)!).choice,
        results,
      );
      cells.push({ input: input.name, machine, point, launch, parts });
    }
  }
  return { heading, claims, cells, runs: [...runs.values()], warnings };
}
