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
