import type { State } from '../../state/state';
import { failureOf } from './errno';

export interface Reply {
  readonly result: number;
  /** What the guest is to receive. */
  readonly bytes?: Uint8Array;
}

/**
 * The host's reply to each request, in order. The state holds only the position in it: a stretch that runs again
 * after a restore gets the same replies, and the host sees each request once. So descriptors and their offsets, which
 * only the host's side reads, need no snapshot.
 */
export class Journal {
  private readonly results: number[] = [];
  private readonly contents = new Map<number, Uint8Array>();
  private readonly cursor: { position: number };

  constructor(state: State) {
    this.cursor = state.variables({ position: 0 });
  }

  /** `request` must not touch the guest. Bytes from it stand for a reply whose result is their length. */
  ask(request: () => number | Uint8Array): Reply {
    const { position } = this.cursor;
    if (position === this.results.length) this.results.push(this.perform(request));
    this.cursor.position++;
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
