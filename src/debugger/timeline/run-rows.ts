import type { TimelineRow } from '../../formats/timeline/model';
import type { Inspector } from '../inspector';
import { Recorder } from './recorder';

const STEPS_BETWEEN_REPORTS = 4096;

/**
 * Runs a machine to its end, and gives every row from the first instruction after the warm-up. It holds only the
 * rows in flight. `onProgress` is called now and then, during the warm-up too.
 */
export function* rowsOfRun(
  inspector: Inspector,
  warmup = 0,
  onProgress = (): void => {},
): Generator<TimelineRow> {
  const { pipeline, ops, core } = inspector;
  const { run } = pipeline.statistics;
  let steps = 0;
  const step = (): boolean => {
    if (pipeline.isFinished()) return false;
    pipeline.step(Infinity);
    if (++steps % STEPS_BETWEEN_REPORTS === 0) onProgress();
    return true;
  };

  // Until then, the first instruction that counts cannot have been fetched.
  while (run.retired + ops.capacity + core.settings.commitWidth < warmup && step());
  const recorder = new Recorder(inspector, pipeline.fetch.status.age);
  let first = warmup === 0 ? 0 : undefined;
  try {
    for (let isRunning = true; isRunning;) {
      isRunning = step();
      for (const { row } of isRunning ? recorder.afterStep() : recorder.takeOpen()) {
        if (row.instruction === warmup) first ??= row.row;
        if (first === 0) yield row;
        else if (first !== undefined)
          yield { ...row, links: row.links.filter(({ fromRow }) => fromRow >= first!) };
      }
    }
  } finally {
    recorder.close();
  }
}
