import type { Signal } from '../../pipeline/events';
import type { Op } from '../../pipeline/operations';
import type { Entry } from '../../state/table';
import { type Inspector, atCycle } from '../inspector';
import { cellName } from '../tables/entry';
import { EntryWatch } from '../tables/entry-watch';
import type { Journal } from '../tables/journal';
import type { History, Step } from './history';

/** Longer than any miss; an explanation does without what has not happened by then. */
const LOOKAHEAD_CYCLES = 100_000;

/** Finds what an explanation needs from before and after its event, by running those cycles again. */
export class Hindsight {
  constructor(
    private readonly inspector: Inspector,
    private readonly history: History,
    private readonly journal: Journal,
  ) {}

  /** How an entry came to be as it was in a cycle. None if it was as at the start. */
  lastWrite(entry: Entry, asOf: number): string | undefined {
    const { inspector, journal } = this;
    const latest = journal.changedAt(entry);
    const cycle = latest <= asOf ? latest : this.at(asOf, () => journal.changedAt(entry));
    if (cycle === 0) return undefined;
    const write = this.at(cycle - 1, (step) => {
      const watch = new EntryWatch(inspector, journal, entry);
      step(cycle);
      watch.close();
      return watch.take().at(-1);
    });
    return write && `${cellName(entry)} was last written ${atCycle(cycle)}, ${write.story}`;
  }

  /** The first cycle after `since` with such an event, if the run comes to one. */
  firstAfter(since: number, signal: Signal, isWanted: (op: Op) => boolean): number | undefined {
    const { inspector } = this;
    return this.at(since, (step) => {
      let found: number | undefined;
      const unlisten = signal.listen((op) => void (isWanted(op) && (found ??= inspector.now)));
      while (found === undefined && inspector.now < since + LOOKAHEAD_CYCLES && step());
      unlisten();
      return found;
    });
  }

  private at<Result>(cycle: number, read: (step: Step) => Result): Result {
    return this.history.revisit(
      (mark) => mark.cycle <= cycle,
      (step) => {
        while (this.inspector.now < cycle && step(cycle));
        return read(step);
      },
    );
  }
}
