import { Flag, Kind, kindOf } from '../../trace/record';
import type { Trace } from '../../trace/trace';
import type { Core } from '../core';
import type { Snoops } from '../memory/snoops';
import { Status } from '../operations';
import { type Feed, NO_RECORD } from './feed';
import { UNSEEN, createSeenCode } from './seen-code';
import { createTraceCursor } from './trace-cursor';

const enum Path {
  Correct,
  /** A wrong path that the trace spells out after the branch. */
  Stated,
  /** A wrong path through the code seen so far. */
  Remembered,
}

/** Which instructions of the input are run. */
export interface Span {
  readonly skip: number;
  readonly length: number;
}

export function createTraceFeed(core: Core, trace: Trace, span: Span, snoops: Snoops): Feed {
  const { state, ops, frontEnd, rob } = core;
  const seen = createSeenCode(state);
  const cursor = createTraceCursor(state, trace, (otherwise) => {
    const queue = rob.isEmpty() ? frontEnd : rob;
    return queue.isEmpty() ? otherwise : ops.position[queue.oldest()];
  });
  const feed = state.variables({
    path: Path.Correct,
    /** On a remembered path, the next row and the one before it. */
    row: UNSEEN,
    lastRow: UNSEEN,
    /** Records from this position on have never been fetched. */
    fresh: 0,
    instructions: 0,
  });
  const skipped = cursor.skip(span.skip);

  function peekCorrect(): number {
    for (let at = cursor.peek(); at !== NO_RECORD; at = cursor.peek()) {
      const header = cursor.words()[at];
      if (kindOf(header) !== Kind.Snoop && (header & Flag.WrongPath) === 0) {
        return feed.instructions < span.length || cursor.position() < feed.fresh ? at : NO_RECORD;
      }
      if (kindOf(header) === Kind.Snoop && cursor.position() >= feed.fresh) {
        snoops.announce(cursor.words(), at);
        feed.fresh = cursor.position() + 1;
      }
      cursor.advance();
    }
    return NO_RECORD;
  }

  function peekStated(): number {
    const at = cursor.peek();
    return at !== NO_RECORD && (cursor.words()[at] & Flag.WrongPath) !== 0 ? at : NO_RECORD;
  }

  return {
    skipped,
    position: cursor.position,
    originOf: (op) => ops.position[op],
    isAtEndOfInput: () => cursor.peek() === NO_RECORD,
    peek() {
      if (feed.path === Path.Correct) return peekCorrect();
      if (feed.path === Path.Stated) return peekStated();
      return feed.row === UNSEEN ? NO_RECORD : feed.row;
    },
    words: () => (feed.path === Path.Remembered ? seen.words() : cursor.words()),
    produce: () => true,
    take(op) {
      if (feed.path === Path.Remembered) {
        ops.position[op] = seen.positionOf(feed.row);
        feed.lastRow = feed.row;
        feed.row = seen.straightAfter(feed.row);
        return;
      }
      const position = cursor.position();
      ops.position[op] = position;
      if (feed.path === Path.Correct && position < feed.fresh) {
        ops.mark(op, Status.Refetched);
      } else if (feed.path === Path.Correct) {
        seen.see(cursor.words(), cursor.peek(), position);
        feed.fresh = position + 1;
        if ((ops.header[op] & Flag.Last) !== 0) feed.instructions++;
      }
      cursor.advance();
    },
    stray(op, heading) {
      if (feed.path === Path.Correct) {
        feed.path = peekStated() === NO_RECORD ? Path.Remembered : Path.Stated;
        feed.lastRow = seen.lastAt(ops.pcLow[op], ops.pcHigh[op]);
      }
      feed.row = seen.after(feed.lastRow, heading);
    },
    rewindTo(op) {
      feed.path = Path.Correct;
      cursor.seek(ops.position[op]);
    },
    resumeAfter(branch) {
      feed.path = Path.Correct;
      cursor.seek(ops.position[branch]);
      cursor.advance();
    },
    isOnWrongPath: () => feed.path !== Path.Correct,
    isExhausted: () => feed.path === Path.Correct && peekCorrect() === NO_RECORD,
  };
}
