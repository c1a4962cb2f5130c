import { type Share, describeShares, predictorOutcomes, topDown } from '../../machine/shares';
import { grouped } from '../../machine/simulation';
import { COUNTERS, type Counter } from '../../pipeline/statistics';
import type { Inspector } from '../inspector';
import type { Row } from './row';

/** Each headline counter, with its icon and the counters that break it down. */
const HEADLINES: [Counter, string, Counter[]][] = [
  [
    'instructions',
    'list-flat',
    ['microOps', 'loads', 'forwardedLoads', 'stores', 'branches', 'conditionalBranches'],
  ],
  ['violations', 'error', ['storeLoadViolations', 'loadLoadViolations', 'snoopViolations']],
  ['falseDependences', 'watch', []],
  [
    'replays',
    'sync',
    [
      'cacheMissReplays',
      'storeDataReplays',
      'partialOverlapReplays',
      'dependenceReplays',
      'violationReplays',
    ],
  ],
  ['branchMispredictions', 'git-branch', ['conditionalMispredictions']],
  ['squashed', 'trash', []],
  ['l1dMisses', 'database', ['l1iMisses', 'l2Misses', 'llcMisses', 'snoops', 'outsideWrites']],
  ['checkedLoads', 'verified', []],
];

function shareRow(name: string, icon: string, tooltip: string, shares: readonly Share[]): Row {
  const children = (): Row[] =>
    shares.map(({ label, counter, count, percent }) => ({
      name: label,
      value: `${percent.toFixed(1)}% · ${grouped(count)}`,
      tooltip: `${counter}: ${COUNTERS[counter]}`,
    }));
  return { name, icon, tooltip, value: describeShares(shares), children };
}

/** Rows carry the names that expressions and `--json` use. */
export function statisticsView({ pipeline, simulation }: Inspector): Row[] {
  const counts = pipeline.statistics.counts();
  const row = (name: Counter): Row => ({ name, value: grouped(counts[name]), tooltip: COUNTERS[name] });
  const settings = (): Row[] =>
    Object.entries(simulation.machine.description).map(([name, value]) => ({
      name,
      value: String(value) || 'none',
    }));
  return [
    { name: 'cycles', value: grouped(counts.cycles), icon: 'pulse' },
    {
      name: 'ipc',
      value: counts.ipc.toFixed(3),
      icon: 'dashboard',
      tooltip: 'Instructions retired per cycle',
    },
    shareRow('top-down', 'pie-chart', 'Where the dispatch slots went', topDown(counts)),
    {
      name: 'predictors',
      value: '',
      icon: 'circuit-board',
      tooltip: 'How the predictions for retired instructions came out',
      children: () =>
        predictorOutcomes(counts, simulation.machine.description).map(({ name, about, shares }) =>
          shareRow(name, 'circuit-board', about, shares),
        ),
    },
    ...HEADLINES.map(([name, icon, parts]) => ({
      ...row(name),
      icon,
      children: parts.length > 0 ? () => parts.map(row) : undefined,
    })),
    {
      name: 'machine',
      value: '',
      icon: 'settings-gear',
      tooltip: 'Mechanisms and settings',
      children: settings,
    },
  ];
}
