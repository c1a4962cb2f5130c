import {
  Flag,
  type Kind,
  Shift,
  Word,
  addressSourceCount,
  destinationCount,
  kindOf,
  latencyOf,
  lengthOf,
  packDetail,
  putRegister,
  registerAt,
  sizeOf,
  sourceCount,
} from './record';
import { highHalf, joinHalves, lowHalf } from './words';

/** A record as an object, for code that prints, parses or explains. */
export interface MicroOp {
  kind: Kind;
  /** `Flag` bits, apart from `HasAddress` and `HasValue`, which follow from the fields below. */
  flags: number;
  pc: bigint;
  length: number;
  addressSources: number[];
  dataSources: number[];
  destinations: number[];
  address?: bigint;
  size: number;
  value?: bigint;
  latency: number;
  line: number;
}

const STATED_FLAGS = 0xfff0 & ~(Flag.HasAddress | Flag.HasValue);

export function readMicroOp(words: Int32Array, at: number): MicroOp {
  const header = words[at + Word.Header];
  const pair = (word: number): bigint => joinHalves(words[at + word], words[at + word + 1]);
  const list = (word: Word, length: number): number[] =>
    Array.from({ length }, (_, index) => registerAt(words[at + word], words[at + word + 1], index));
  const sources = list(Word.Sources, sourceCount(header));
  return {
    kind: kindOf(header),
    flags: header & STATED_FLAGS,
    pc: pair(Word.PcLow),
    length: lengthOf(header),
    addressSources: sources.slice(0, addressSourceCount(header)),
    dataSources: sources.slice(addressSourceCount(header)),
    destinations: list(Word.Destinations, destinationCount(header)),
    address: header & Flag.HasAddress ? pair(Word.AddressLow) : undefined,
    size: sizeOf(words[at + Word.Detail]),
    value: header & Flag.HasValue ? pair(Word.Value) | (pair(Word.Value + 2) << 64n) : undefined,
    latency: latencyOf(words[at + Word.Detail]),
    line: words[at + Word.Line],
  };
}

export function writeMicroOp(words: Int32Array, at: number, op: MicroOp): void {
  const sources = [...op.addressSources, ...op.dataSources];
  const putPair = (word: number, value: bigint): void => {
    words[at + word] = lowHalf(value);
    words[at + word + 1] = highHalf(value);
  };
  words.fill(0, at, at + Word.Count);
  words[at + Word.Header] =
    op.kind |
    op.flags |
    (op.address === undefined ? 0 : Flag.HasAddress) |
    (op.value === undefined ? 0 : Flag.HasValue) |
    (sources.length << Shift.SourceCount) |
    (op.addressSources.length << Shift.AddressSourceCount) |
    (op.destinations.length << Shift.DestinationCount) |
    (op.length << Shift.Length);
  words[at + Word.Detail] = packDetail(op.size, op.latency);
  words[at + Word.Line] = op.line;
  putPair(Word.PcLow, op.pc);
  if (op.address !== undefined) putPair(Word.AddressLow, op.address);
  if (op.value !== undefined) {
    putPair(Word.Value, op.value);
    putPair(Word.Value + 2, op.value >> 64n);
  }
  sources.forEach((register, index) => putRegister(words, at + Word.Sources, index, register));
  op.destinations.forEach((register, index) => putRegister(words, at + Word.Destinations, index, register));
}
