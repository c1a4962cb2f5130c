import type { ChunkBuilder } from '../../trace/chunk-builder';
import { writeMicroOp } from '../../trace/micro-op';
import { Flag, Kind, Word, kindOf } from '../../trace/record';
import { BinaryDecoder, isPlausiblePc } from '../binary-decoder';
import { CLOUDSUITE, Field, type Layout, Mask, faultOf, registersAt } from './layout';
import { planMicroOps } from './micro-ops';

/** What the first records tell about the machine that was traced. */
export interface Origin {
  /** Some PC is no multiple of 4. */
  isX86: boolean;
  hasPinIds: boolean;
}

const enum Plans {
  IndexBits = 13,
  Count = 1 << IndexBits,
  KeyWords = 3,
}

const WARNINGS = [
  'ChampSim traces give no access sizes: each access is one byte, so only equal addresses overlap.',
  "ChampSim traces give no values: each store's data counts as unique.",
  'ChampSim traces give no operation classes: all computation is alu, and there are no fences or atomics.',
  "ChampSim traces do not tell a store's address registers from its data: a register that could be either counts as address.",
  'Pushes, pops, calls and returns do not write the stack pointer, as with a stack engine.',
];
const PIN_WARNING =
  "Register ids are read as Pin's, where a sub-register is independent of its full register.";
const CLOUDSUITE_WARNING = 'Address-space ids are ignored: all accesses share one address space.';

export class ChampSimDecoder extends BinaryDecoder {
  /** A direct-mapped cache from a record's registers and access counts to its micro-ops, as records. */
  private readonly planKeys = new Int32Array(Plans.Count * Plans.KeyWords).fill(-1);
  private readonly plans = new Array<Int32Array>(Plans.Count).fill(new Int32Array());

  constructor(
    file: string,
    private readonly layout: Layout,
    private readonly origin: Origin,
  ) {
    super(file, layout.name, origin.isX86 ? 0 : 2, [...WARNINGS]);
    if (origin.hasPinIds) this.warnings.push(PIN_WARNING);
    if (layout === CLOUDSUITE) this.warnings.push(CLOUDSUITE_WARNING);
  }

  /** The hot loop. It reads the content as words, so `at`, `load` and `store` count words. */
  protected decode(chunk: ChunkBuilder): void {
    const input = new Int32Array(this.bytes.buffer, 0, this.end >> 2);
    const { words } = chunk;
    const { outputSlots } = this.layout;
    const recordWords = this.layout.recordBytes >> 2;
    const storesAt = this.layout.storesAt >> 2;
    const loadsAt = this.layout.loadsAt >> 2;
    // A record waits for the next, whose PC is its target.
    const lastStart = input.length - (this.isLast ? recordWords : 2 * recordWords);

    for (let at = this.at >> 2; at <= lastStart && chunk.hasRoom; this.at = (at += recordWords) << 2) {
      const pcLow = input[at];
      const pcHigh = input[at + 1];
      const flags = input[at + 2];
      if (flags & Mask.IllegalFlags || !isPlausiblePc(pcLow, pcHigh))
        this.damaged(chunk, faultOf(this.view, this.at)!);

      let load = at + loadsAt;
      let store = at + storesAt;
      let loads = isUsed(input, load);
      let stores = isUsed(input, store);
      for (let slot = 1; slot < Field.InputSlots; slot++) loads += isUsed(input, load + 2 * slot);
      for (let slot = 1; slot < outputSlots; slot++) stores += isUsed(input, store + 2 * slot);
      const moreRegisters = outputSlots > 2 ? input[at + 4] << 16 : 0;
      const plan = this.planFor(input[at + 3], (flags >>> 16) | moreRegisters, loads, stores);

      for (let from = 0; from < plan.length; from += Word.Count) {
        const to = chunk.count++ * Word.Count;
        let header = plan[from + Word.Header];
        let address = -1;
        const kind = kindOf(header);
        if (kind === Kind.Load) load = (address = nextAddress(input, load)) + 2;
        else if (kind === Kind.Store) store = (address = nextAddress(input, store)) + 2;
        else if (kind >= Kind.Branch && (header & Flag.Taken || flags & Mask.Taken)) {
          header |= Flag.Taken;
          if (at + 2 * recordWords <= input.length) address = at + recordWords;
        }
        words[to + Word.Header] = address < 0 ? header : header | Flag.HasAddress;
        words[to + Word.Detail] = plan[from + Word.Detail];
        words[to + Word.PcLow] = pcLow;
        words[to + Word.PcHigh] = pcHigh;
        words[to + Word.AddressLow] = address < 0 ? 0 : input[address];
        words[to + Word.AddressHigh] = address < 0 ? 0 : input[address + 1];
        words[to + Word.Sources] = plan[from + Word.Sources];
        words[to + Word.Sources + 1] = plan[from + Word.Sources + 1];
        words[to + Word.Destinations] = plan[from + Word.Destinations];
        words[to + Word.Destinations + 1] = plan[from + Word.Destinations + 1];
      }
      chunk.instructions++;
    }
  }

  /** For the record at `this.at`, whose register bytes are all in `first` and `second`. */
  private planFor(first: number, second: number, loads: number, stores: number): Int32Array {
    const { planKeys } = this;
    const accesses = loads * 8 + stores;
    const hash = Math.imul(Math.imul(first, 0x9e3779b1) ^ second ^ (accesses << 16), 0x85ebca6b);
    const index = hash >>> (32 - Plans.IndexBits);
    const key = index * Plans.KeyWords;
    if (planKeys[key] !== first || planKeys[key + 1] !== second || planKeys[key + 2] !== accesses) {
      planKeys.set([first, second, accesses], key);
      this.plans[index] = this.plan(this.at, loads, stores);
    }
    return this.plans[index];
  }

  private plan(at: number, loads: number, stores: number): Int32Array {
    const { outputSlots } = this.layout;
    const destinations = registersAt(this.bytes, at + Field.Destinations, outputSlots);
    const sources = registersAt(this.bytes, at + Field.Destinations + outputSlots, Field.InputSlots);
    const ops = planMicroOps({ sources, destinations, loads, stores }, this.origin.hasPinIds);
    const plan = new Int32Array(ops.length * Word.Count);
    ops.forEach((op, index) => writeMicroOp(plan, index * Word.Count, op));
    return plan;
  }
}

const isUsed = (input: Int32Array, slot: number): number => ((input[slot] | input[slot + 1]) === 0 ? 0 : 1);

/** The first slot in use from `slot` on. There is one. */
function nextAddress(input: Int32Array, slot: number): number {
  while (!isUsed(input, slot)) slot += 2;
  return slot;
}
