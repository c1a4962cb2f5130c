import type { ChunkBuilder } from '../../trace/chunk-builder';
import { writeMicroOp } from '../../trace/micro-op';
import { Flag, Kind, Word, kindOf } from '../../trace/record';
import { BinaryDecoder } from '../binary-decoder';
import { CLOUDSUITE, Field, type Layout, countAddresses, faultOf, registersAt } from './layout';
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

  protected decode(chunk: ChunkBuilder): void {
    const { recordBytes } = this.layout;
    // A record waits for the next, whose PC is its target.
    const lastStart = this.end - (this.isLast ? recordBytes : 2 * recordBytes);
    while (this.at <= lastStart && chunk.hasRoom) {
      const fault = faultOf(this.view, this.at);
      if (fault !== undefined) this.damaged(chunk, fault);
      this.emit(chunk, this.planFor(this.at), this.at);
      chunk.instructions++;
      this.at += recordBytes;
    }
  }

  private emit(chunk: ChunkBuilder, plan: Int32Array, at: number): void {
    const { view, layout } = this;
    const { words } = chunk;
    let load = at + layout.loadsAt;
    let store = at + layout.storesAt;
    for (let from = 0; from < plan.length; from += Word.Count) {
      const to = chunk.count++ * Word.Count;
      let header = plan[from + Word.Header];
      let address = -1;
      const kind = kindOf(header);
      if (kind === Kind.Load) load = (address = nextAddress(view, load)) + 8;
      else if (kind === Kind.Store) store = (address = nextAddress(view, store)) + 8;
      else if (kind >= Kind.Branch && (header & Flag.Taken || view.getUint8(at + Field.Taken))) {
        header |= Flag.Taken;
        if (at + 2 * layout.recordBytes <= this.end) address = at + layout.recordBytes;
      }
      words[to + Word.Header] = address < 0 ? header : header | Flag.HasAddress;
      words[to + Word.Detail] = plan[from + Word.Detail];
      words[to + Word.PcLow] = view.getInt32(at, true);
      words[to + Word.PcHigh] = view.getInt32(at + 4, true);
      words[to + Word.AddressLow] = address < 0 ? 0 : view.getInt32(address, true);
      words[to + Word.AddressHigh] = address < 0 ? 0 : view.getInt32(address + 4, true);
      for (let word = Word.Value; word < Word.Count; word++) words[to + word] = plan[from + word];
    }
  }

  private planFor(at: number): Int32Array {
    const { view, layout, planKeys } = this;
    const sourcesAt = at + Field.Destinations + layout.outputSlots;
    // With two destination slots this takes in two sources as well, which does a key no harm.
    const destinationKey = view.getInt32(at + Field.Destinations, true);
    const sourceKey = view.getInt32(sourcesAt, true);
    const loads = countAddresses(view, at + layout.loadsAt, Field.InputSlots);
    const stores = countAddresses(view, at + layout.storesAt, layout.outputSlots);
    const accessKey = loads * 8 + stores;
    const hash = Math.imul(Math.imul(destinationKey, 0x9e3779b1) ^ sourceKey ^ (accessKey << 24), 0x85ebca6b);
    const index = hash >>> (32 - Plans.IndexBits);
    const key = index * Plans.KeyWords;
    if (
      planKeys[key] !== destinationKey ||
      planKeys[key + 1] !== sourceKey ||
      planKeys[key + 2] !== accessKey
    ) {
      planKeys.set([destinationKey, sourceKey, accessKey], key);
      this.plans[index] = this.plan(at, loads, stores);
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

/** The first slot in use from `at` on. There is one. */
function nextAddress(view: DataView, at: number): number {
  while ((view.getInt32(at) | view.getInt32(at + 4)) === 0) at += 8;
  return at;
}
