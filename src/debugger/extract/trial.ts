/** Parses a listing and runs it on a machine of its own. */
import { traceFromText } from '../../formats/open-trace';
import type { Catalogue } from '../../machine/catalogue';
import { type Simulation, createSimulation } from '../../machine/simulation';
import { CheckFailure } from '../../pipeline/check-failure';
import type { Pipeline } from '../../pipeline/pipeline';
import { InputError } from '../../trace/input-error';
import type { Listing } from './draft';
import type { Recording } from './recording';
import { FAILURE, type Sighting, sightingOfFailure, watch } from './sighting';
import { cellName, cellText, columnsOf } from './tables';

/** Frequent snoops can keep a machine busy all but for ever. */
const MOST_STEPS = 200_000;
const MOST_CONDITIONS = 2;

/** Of a trial that showed the event. */
export interface Showing {
  readonly cycle: number;
  readonly grounds: string;
  /** Events of its kind that came before it, and those of them that came in earlier cycles. */
  readonly before: number;
  readonly cyclesBefore: number;
  /** For `expect` lines. A failure has none, nor has a mechanism's event that leaves no mark on its tables. */
  readonly conditions: readonly string[];
}

/** None if the machine refuses it, as when a setting has gone that another needs. */
export function simulationOf({ lines }: Listing, { plugins }: Catalogue): Simulation | undefined {
  try {
    return createSimulation(traceFromText(lines.join('\n')), [{ use: [], set: [], offered: plugins }]);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** For the end of the run: conditions on the cells that a mechanism changed in a cycle, and has not changed since. */
function watchTables({ core }: Pipeline, event: string): (cycle: number) => string[] {
  const columns = columnsOf(core.state).filter(({ table }) => event.startsWith(`${table.owner.name}.`));
  const changes = columns.map(({ field }) => {
    const changedAt = new Map<number, number>();
    const { watcher } = field;
    field.watcher = (row, value) => {
      watcher?.(row, value);
      if (value !== field.cells[row]) changedAt.set(row, core.clock.time.now);
    };
    return changedAt;
  });
  return (cycle) =>
    columns.flatMap((column, index) =>
      [...changes[index]]
        .filter(([, at]) => at === cycle)
        .map(([row]) => `${cellName(column, row)} == ${cellText(column, row)}`),
    );
}

/** Shows the event only if the very lines of the cast have it, and the run then ends as it should. */
export function runTrial(
  simulation: Simulation,
  listing: Listing,
  recording: Recording,
): Showing | undefined {
  const { pipeline } = simulation;
  const { ops, clock } = pipeline.core;
  const { incident, counter } = recording;
  const cycles: number[] = [];
  let showing: Omit<Showing, 'conditions'> | undefined;

  function see(sighting: Sighting): void {
    if (showing) return;
    const cycle = clock.time.now;
    const isSame =
      sighting.title === recording.title &&
      sighting.cast.length === listing.cast.length &&
      sighting.cast.every(
        (op, role) =>
          ops.line[op] === listing.cast[role]?.line && ops.onWrongPath(op) === listing.cast[role].isWrong,
      );
    if (!isSame) return void cycles.push(cycle);
    const cyclesBefore = cycles.filter((earlier) => earlier < cycle).length;
    showing = { cycle, grounds: sighting.grounds(), before: cycles.length, cyclesBefore };
  }

  watch(pipeline, incident.event, see);
  const changedIn = watchTables(pipeline, incident.event);
  try {
    if (!simulation.run(MOST_STEPS) || !showing) return undefined;
  } catch (error) {
    if (!(error instanceof CheckFailure || error instanceof InputError)) throw error;
    if (error instanceof InputError || incident.event !== FAILURE) return undefined;
    see(sightingOfFailure(pipeline, error));
    return showing && { ...showing, conditions: [] };
  }
  const conditions = counter
    ? [`${counter} == ${pipeline.statistics.total[counter]}`]
    : changedIn(showing.cycle).slice(-MOST_CONDITIONS);
  return { ...showing, conditions };
}
