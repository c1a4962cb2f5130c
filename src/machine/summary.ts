import { describeShares, topDown } from './shares';
import { type Result, grouped } from './simulation';

const LABEL_WIDTH = 23;

const parts = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${grouped(count)} ${name}`)
    .join(', ');

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;

function accessLines({ tables }: Result): string[] {
  if (tables.every(({ reads }) => reads === undefined)) return [];
  const line = (label: string, figures: string[]): string =>
    label.padEnd(LABEL_WIDTH) + figures.map((figure) => figure.padStart(13)).join('');
  return [
    line('Table', ['bits', 'reads', 'writes', 'searches']),
    ...tables.map(({ name, bits, reads = 0, writes = 0, searches = 0 }) =>
      line(name, [bits > 0 ? grouped(bits) : '', ...[reads, writes, searches].map(grouped)]),
    ),
    '',
  ];
}

/** A finished run, for people. */
export function summarize(result: Result): string {
  const { machine, instructions, expectations } = result;
  const width = grouped(Math.max(instructions, result.cycles, result.replays, result.squashed, 1000)).length;
  const row = (label: string, figure: number | string, note = ''): string =>
    `${label.padEnd(LABEL_WIDTH)}${(typeof figure === 'number' ? grouped(figure) : figure).padStart(width)}  ${note}`.trimEnd();
  const rated = (label: string, count: number, note = ''): string =>
    row(label, count, `${((1000 * count) / Math.max(instructions, 1)).toFixed(2).padStart(8)}  ${note}`);
  const mechanisms = [
    machine.dependence,
    machine.repair,
    machine.replay,
    machine.branch,
    machine.addOns,
  ].flat();
  const passed = expectations.filter((verdict) => verdict.passed).length;

  return [
    `${result.input} (${result.format})`,
    `${String(machine.width)} wide, ROB ${String(machine.rob)}; ${mechanisms.join(', ')}`,
    '',
    row(
      'Instructions',
      instructions,
      [
        counted(result.loads, 'load'),
        counted(result.stores, 'store'),
        counted(result.branches, 'branch', 'branches'),
      ].join(', '),
    ),
    row('Cycles', result.cycles),
    row('IPC', result.ipc.toFixed(3)),
    '',
    row('', 'count', 'per 1000'),
    rated(
      'Violations',
      result.violations,
      parts({
        'store-load': result.storeLoadViolations,
        'load-load': result.loadLoadViolations,
        snoop: result.snoopViolations,
      }),
    ),
    rated('False dependences', result.falseDependences),
    rated(
      'Replays',
      result.replays,
      parts({
        'cache miss': result.cacheMissReplays,
        'store data late': result.storeDataReplays,
        'partial overlap': result.partialOverlapReplays,
        'predicted dependence': result.dependenceReplays,
        violation: result.violationReplays,
      }),
    ),
    rated(
      'Branch mispredictions',
      result.branchMispredictions,
      parts({ conditional: result.conditionalMispredictions }),
    ),
    rated('Squashed instructions', result.squashed),
    rated('L1D misses', result.l1dMisses),
    rated('LLC misses', result.llcMisses),
    '',
    `${'Dispatch slots'.padEnd(LABEL_WIDTH)}${describeShares(topDown(result))}`,
    '',
    ...accessLines(result),
    ...(typeof result.exitCode === 'number' ? [`The program exited with status ${result.exitCode}.`] : []),
    machine.checker ? `The checker passed ${counted(result.checkedLoads, 'load')}.` : 'The checker was off.',
    ...(expectations.length > 0 ? [`${passed} of ${counted(expectations.length, 'expectation')} held.`] : []),
  ].join('\n');
}
