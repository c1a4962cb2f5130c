import { type CbpRecord, Id } from './record';

/** What each register holds, as far as the trace has shown it. */
export class RegisterValues {
  /** Four words for each register. */
  readonly words = new Int32Array(Id.Count * 4);
  private readonly known = new Uint8Array(Id.Count);

  constructor() {
    this.known[Id.Zero] = 1;
  }

  isKnown(id: number): boolean {
    return this.known[id] === 1;
  }

  lowWord(id: number): number {
    return this.words[id * 4];
  }

  update({ destinations, destinationCount, values }: CbpRecord): void {
    for (let index = 0; index < destinationCount; index++) {
      const id = destinations[index];
      if (id === Id.Zero) continue;
      this.known[id] = 1;
      for (let word = 0; word < 4; word++) this.words[id * 4 + word] = values[index * 4 + word];
    }
  }
}
