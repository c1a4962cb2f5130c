import type { TimelineRow, TimelineSource } from '../../formats/timeline/model';
import { NO_OP } from '../../pipeline/operations';
import { Flag } from '../../trace/record';
import type { Inspector } from '../inspector';
import type { Site } from '../site';
import type { History } from '../time/history';
import { type Recorded, Recorder } from './recorder';

export interface LiveTimeline extends TimelineSource {
  siteOf(row: number): Site | undefined;
  /** The first row that retires after so many instructions have; the last row, if the run has not come so far. */
  rowOf(instruction: number): number;
}

const CACHED_ROWS = 8192;
/** A snapshot is kept this many rows before a window, so that the windows on both sides of it are quick. */
const LEAD = 2048;

/** The timeline of a debugged run, from its start to the furthest that it has come. Rows are recorded by running their stretch again. */
export function liveTimeline(inspector: Inspector, history: History): LiveTimeline {
  const { fetch } = inspector.pipeline;
  const { fetchWidth } = inspector.core.settings;
  /** In order of recording. A row that may yet change holds only while the frontier stays at `openAt`. */
  const cache = new Map<number, Recorded & { openAt?: number }>();

  function cached(row: number): Recorded | undefined {
    const entry = cache.get(row);
    return entry?.openAt === undefined || entry.openAt === history.frontier.cycle ? entry : undefined;
  }

  function record(first: number, end: number): void {
    const limit = history.frontier.cycle;
    history.revisit(
      ({ fetched }) => fetched <= first,
      (step) => {
        const advance = (): boolean => inspector.now < limit && step(limit);
        const approach = (row: number): void => {
          while (fetch.status.age + fetchWidth <= row && advance());
        };
        if (first - fetch.status.age > 2 * LEAD) {
          approach(first - LEAD);
          history.keep();
        }
        approach(first);
        const recorder = new Recorder(inspector, first, end);
        try {
          for (let left = end - first; left > 0 && advance();)
            for (const recorded of recorder.afterStep()) {
              remember(recorded);
              left--;
            }
          for (const recorded of recorder.takeOpen()) remember({ ...recorded, openAt: limit });
        } finally {
          recorder.close();
        }
      },
    );
  }

  function remember(entry: Recorded & { openAt?: number }): void {
    cache.delete(entry.row.row);
    cache.set(entry.row.row, entry);
  }

  function read(first: number, count: number): Recorded[] {
    const start = Math.max(first, 0);
    const length = Math.max(0, Math.min(first + count, history.frontier.rows) - start);
    const rows = Array.from({ length }, (_, at) => start + at);
    const missing = rows.filter((row) => !cached(row));
    if (missing.length > 0) record(missing[0], missing.at(-1)! + 1);
    const found = rows.flatMap((row) => cached(row) ?? []);
    for (const row of cache.keys()) {
      if (cache.size <= CACHED_ROWS) break;
      cache.delete(row);
    }
    return found;
  }

  return {
    overview: () => ({ samples: history.samples, warnings: [] }),
    rows: (first, count): TimelineRow[] => read(first, count).map(({ row }) => row),
    siteOf: (row) => read(row, 1).at(0)?.site,
    rowOf(instruction) {
      const { frontier } = history;
      const { run } = inspector.pipeline.statistics;
      let row = Math.max(frontier.rows - 1, 0);
      if (instruction >= frontier.retired) return row;
      return history.revisit(
        ({ retired }) => retired <= instruction,
        (step) => {
          const unlisten = inspector.core.events.commit.listen((op) => {
            const isLast = (inspector.ops.header[op] & Flag.Last) !== 0;
            if (run.retired - Number(isLast) === instruction) row = Math.min(row, inspector.ops.age[op] - 1);
          });
          while (run.retired <= instruction && step());
          unlisten();
          return row;
        },
      );
    },
    rowAt(cycle) {
      const { frontier } = history;
      const last = Math.max(frontier.rows - 1, 0);
      if (cycle > frontier.cycle) return last;
      const before = cycle - 1;
      return history.revisit(
        (mark) => mark.cycle <= before,
        (step) => {
          while (inspector.now < before && step(before));
          const oldest = inspector.oldest();
          return Math.min(oldest === NO_OP ? fetch.status.age : inspector.ops.age[oldest] - 1, last);
        },
      );
    },
  };
}
