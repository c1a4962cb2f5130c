/** A few machines on the same inputs, and the PCs that account for their difference. */
import { resolve } from 'node:path';
import { requestsFor } from '../machine/choice';
import type { Region } from '../machine/feeds';
import type { TableCost } from '../machine/tables';
import type { Job, JobInput, Outcome, PcCounts, PluginFiles } from './job';
import { type Choice, launchOf } from './launch';
import { RESULTS_VERSION, type Results } from './results';
import { tabulate } from './tabulate';

export interface Contender extends Choice {
  readonly name: string;
}

export interface Contest {
  /** Paths as the user gave them, which name the inputs. */
  readonly inputs: readonly string[];
  /** The first is the baseline. */
  readonly machines: readonly Contender[];
  readonly world: Omit<JobInput, 'path'>;
  readonly region: Region;
  readonly plugins: PluginFiles;
  readonly countsAccesses?: boolean;
}

export const PC_EVENTS = ['violations', 'falseDependences', 'replays', 'branchMispredictions'] as const;

/** On the baseline, and on the rival. */
type Pair = readonly [number, number];

export interface Tally extends Readonly<Record<(typeof PC_EVENTS)[number] | 'cycles', Pair>> {
  /** The rival's cycles less the baseline's. */
  readonly difference: number;
}

export type PcDifference = Pick<PcCounts, 'pc' | 'operation' | 'where'> & Tally;

export interface Difference {
  readonly input: string;
  readonly machine: string;
  readonly total: Tally;
  /** Those whose cycles differ most, in either direction. With `rest`, they add up to `total`. */
  readonly pcs: readonly PcDifference[];
  readonly rest: Tally & { readonly pcs: number };
}

export interface Comparison extends Results {
  readonly differences: readonly Difference[];
  /** Of each run that has figures. */
  readonly tables: readonly { input: string; machine: string; tables: readonly TableCost[] }[];
}

type Sides = readonly [PcCounts | undefined, PcCounts | undefined];

function tallyOf(sides: readonly Sides[]): Tally {
  const pairOf = (name: (typeof PC_EVENTS)[number] | 'cycles'): Pair => {
    const sumOf = (side: 0 | 1): number => sides.reduce((sum, both) => sum + (both[side]?.[name] ?? 0), 0);
    return [sumOf(0), sumOf(1)];
  };
  const cycles = pairOf('cycles');
  const events = Object.fromEntries(PC_EVENTS.map((name) => [name, pairOf(name)]));
  return { cycles, difference: cycles[1] - cycles[0], ...events } as Tally;
}

export function differenceOf(
  baseline: readonly PcCounts[],
  rival: readonly PcCounts[],
  top: number,
): Pick<Difference, 'total' | 'pcs' | 'rest'> {
  const byPc = new Map(baseline.map((counts): [string, Sides] => [counts.pc, [counts, undefined]]));
  for (const counts of rival) byPc.set(counts.pc, [byPc.get(counts.pc)?.[0], counts]);
  const gapOf = ([one, other]: Sides): number => Math.abs((other?.cycles ?? 0) - (one?.cycles ?? 0));
  const ranked = [...byPc.values()].sort((one, other) => gapOf(other) - gapOf(one));
  const listed = ranked.slice(0, top).filter((sides) => gapOf(sides) > 0);
  const rest = ranked.slice(listed.length);
  return {
    total: tallyOf(ranked),
    pcs: listed.map((sides) => {
      const { pc, operation, where } = (sides[0] ?? sides[1])!;
      return { pc, operation, where, ...tallyOf([sides]) };
    }),
    rest: { pcs: rest.length, ...tallyOf(rest) },
  };
}

/** Input by input, with the machines in their order. */
export const jobsOf = ({ inputs, machines, world, region, plugins, countsAccesses }: Contest): Job[] =>
  inputs.flatMap((input) =>
    machines.map((machine) => ({
      input: { ...world, path: resolve(input) },
      region,
      requests: requestsFor(machine, { file: machine.name }),
      plugins,
      countsAccesses,
      profilesPcs: true,
    })),
  );

/** `outcomes` are those of `jobsOf`, and the paths of the launches start from `folder`. */
export function compare(
  contest: Contest,
  outcomes: readonly Outcome[],
  { version, folder, top }: { version: string; folder: string; top: number },
): Comparison {
  const { inputs, machines, world, region } = contest;
  const names = machines.map(({ name }) => name);
  const runs = inputs.flatMap((input, row) =>
    machines.map((contender, column) => ({
      heading: { input, machine: contender.name },
      launch: launchOf({ ...world, path: input }, region, contender, folder),
      outcome: outcomes[row * machines.length + column],
      baseline: column > 0 ? outcomes[row * machines.length].measurement : undefined,
    })),
  );
  const cells = runs.map(({ heading, launch, outcome }) => ({
    ...heading,
    point: {},
    launch,
    parts: [{ outcome, weight: 1 }],
  }));
  return {
    misspecResults: RESULTS_VERSION,
    version,
    title: names.join(' vs. '),
    inputs,
    machines: names,
    baseline: names[0],
    varied: {},
    ...tabulate(cells, names[0]),
    claims: [],
    differences: runs.flatMap(({ heading, baseline, outcome: { measurement } }) =>
      baseline?.pcs && measurement?.pcs
        ? { ...heading, ...differenceOf(baseline.pcs, measurement.pcs, top) }
        : [],
    ),
    tables: runs.flatMap(({ heading, outcome: { measurement } }) =>
      measurement ? { ...heading, tables: measurement.tables } : [],
    ),
  };
}
