/** A study with its folder of results. */
import { join, resolve } from 'node:path';
import { version } from '../../../package.json';
import { judge } from '../claims';
import type { PluginFiles } from '../job';
import { RESULTS_VERSION, type Results } from '../results';
import { tabulate } from '../tabulate';
import { Digests } from './digests';
import { type Plan, nameOfStudy, planOf } from './plan';
import type { Run } from './run';
import { Store } from './store';
import { readStudyFile } from './study-file';

export interface Sweep {
  readonly plan: Plan;
  readonly store: Store;
  readonly digests: Digests;
}

/** `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** It writes nothing. */
export async function openSweep(
  path: string,
  options: PluginFiles & { out?: string } = {},
  onLargeRead?: (path: string) => void,
): Promise<Sweep> {
  const study = readStudyFile(path);
  const folder = resolve(options.out ?? join(study.folder, `${nameOfStudy(path)}.results`));
  const [plugin, offer] = [options.plugin, options.offer].map((files) => files?.map((file) => resolve(file)));
  const digests = new Digests(folder, onLargeRead);
  return { plan: await planOf(study, folder, { plugin, offer }, digests), store: new Store(folder), digests };
}

/** Runs are dealt out in the study's order, whatever is done already. */
export const runsOf = ({ runs }: Plan, { index, count }: Shard = { index: 1, count: 1 }): Run[] =>
  runs.filter((_, position) => position % count === index - 1);

/** From the outcomes that are there. */
export function collect({ plan, store }: Sweep): Results {
  const outcomes = new Map(plan.runs.map((run) => [run, store.find(run)?.outcome]));
  const cells = plan.cells.map((cell) => ({
    ...cell,
    parts: cell.parts.map(({ run, weight }) => ({ outcome: outcomes.get(run), weight })),
  }));
  const found = {
    misspecResults: RESULTS_VERSION,
    version,
    ...plan.heading,
    ...tabulate(cells, plan.heading.baseline),
  } as const;
  return { ...found, claims: judge(plan.claims, found) };
}
