import type { State } from '../../state/state';
import { failureOf } from './errno';

export interface Reply {
  readonly result: number;
  /** What the guest is to receive. */
  readonly bytes?: Uint8Array;
}

/** The host's reply to each request, in order. */
export class Replies {
  private readonly results: number[] = [];
  private readonly contents = new Map<number, Uint8Array>();

  /** `request` is carried out only if it is the first to come to this position. */
  at(position: number, request: () => number | Uint8Array): Reply {
    if (position === this.results.length) this.results.push(this.perform(request));
    return { result: this.results[position], bytes: this.contents.get(position) };
  }

  private perform(request: () => number | Uint8Array): number {
    try {
      const reply = request();
      if (typeof reply === 'number') return reply;
      this.contents.set(this.results.length, reply);
      return reply.length;
    } catch (error) {
      return failureOf(error);
    }
  }
}

/**
 * The state holds only a position in the replies: a stretch that runs again after a restore gets the same ones, and
 * the host sees each request once. So descriptors and their offsets, which only the host's side reads, need no snapshot.
 */
export class Journal {
  private readonly cursor: { position: number };

  constructor(
    state: State,
    private readonly replies: Replies,
  ) {
    this.cursor = state.variables({ position: 0 });
  }

  /** `request` must not touch the guest. Bytes from it stand for a reply whose result is their length. */
  ask(request: () => number | Uint8Array): Reply {
    const reply = this.replies.at(this.cursor.position, request);
    this.cursor.position++;
    return reply;
  }
}
