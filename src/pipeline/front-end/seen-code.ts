import type { State } from '../../state/state';
import {
  Flag,
  Kind,
  Limit,
  Word,
  isControl,
  kindOf,
  latencyOf,
  lengthOf,
  packDetail,
} from '../../trace/record';
import { chunkOf, positionOf, rowOf } from '../../trace/trace';
import { carry } from '../memory/byte-memory';
import type { Heading } from './feed';

/** A row is a record of the wrong path. It has no value, so the four words from `Word.Value` hold these. */
const enum Link {
  /** The rows that came next the last time, without and with a taken transfer. */
  Straight = 6,
  Taken,
  Chunk,
  Row,
}

const OF_ONE_INSTANCE =
  Flag.HasAddress | Flag.HasValue | Flag.Miss | Flag.Mispredict | Flag.Taken | Flag.WrongPath;
export const UNSEEN = 0;

/** The micro-ops that the trace has shown at each PC, from which a wrong path is made. */
export interface SeenCode {
  words(): Int32Array;
  /** Every record of the correct path, once and in order. */
  see(words: Int32Array, at: number, position: number): void;
  positionOf(row: number): number;
  /** The row of the last micro-op of the instruction at a PC. */
  lastAt(pcLow: number, pcHigh: number): number;
  straightAfter(row: number): number;
  after(row: number, heading: Heading): number;
}

export function createSeenCode(state: State): SeenCode {
  const table = state.sparseTable(Word.Count);
  const { rows } = table;
  const last = state.variables({ link: 0, piece: 0 });

  const keyHigh = (pcHigh: number, piece: number): number => pcHigh ^ Math.imul(piece, 0x01000193);

  function learn(words: Int32Array, at: number, position: number): number {
    const row = table.open(words[at + Word.PcLow], keyHigh(words[at + Word.PcHigh], last.piece));
    const seen = rows.words;
    const header = words[at + Word.Header];
    seen[row + Word.Header] = (header & ~OF_ONE_INSTANCE) | (header & Flag.Taken) | Flag.WrongPath;
    seen[row + Word.Detail] = packDetail(0, header & Flag.Miss ? 0 : latencyOf(words[at + Word.Detail]));
    seen[row + Word.PcLow] = words[at + Word.PcLow];
    seen[row + Word.PcHigh] = words[at + Word.PcHigh];
    for (let word = Word.Sources; word < Word.Count; word++) seen[row + word] = words[at + word];
    seen[row + Link.Chunk] = chunkOf(position);
    seen[row + Link.Row] = rowOf(position);
    rows.touch(last.link);
    if (last.link !== 0) seen[last.link] = row;
    return row;
  }

  function straightAfter(row: number): number {
    const seen = rows.words;
    const length = lengthOf(seen[row + Word.Header]);
    if (seen[row + Link.Straight] !== UNSEEN || length === 0) return seen[row + Link.Straight];
    const low = (seen[row + Word.PcLow] + length) | 0;
    return table.find(low, carry(seen[row + Word.PcLow], seen[row + Word.PcHigh], low));
  }

  return {
    words: () => rows.words,
    straightAfter,
    see(words, at, position) {
      const header = words[at + Word.Header];
      const seen = rows.words;
      let row = seen[last.link];
      last.piece = (header & Flag.First) !== 0 ? 0 : last.piece + 1;
      if (
        row === UNSEEN ||
        seen[row + Word.PcLow] !== words[at + Word.PcLow] ||
        seen[row + Word.PcHigh] !== words[at + Word.PcHigh] ||
        ((seen[row + Word.Header] ^ header) & ~OF_ONE_INSTANCE) !== 0
      ) {
        row = learn(words, at, position);
      }
      const kind = kindOf(header);
      const isTaken = kind === Kind.Branch ? (header & Flag.Taken) !== 0 : isControl(kind);
      last.link = row + (isTaken ? Link.Taken : Link.Straight);
    },
    positionOf: (row) => positionOf(rows.words[row + Link.Chunk], rows.words[row + Link.Row]),
    lastAt(pcLow, pcHigh) {
      for (let piece = 0; piece < Limit.MicroOpsPerInstruction; piece++) {
        const row = table.find(pcLow, keyHigh(pcHigh, piece));
        if (row === UNSEEN || (rows.words[row + Word.Header] & Flag.Last) !== 0) return row;
      }
      return UNSEEN;
    },
    after(row, { taken, hasTarget, targetLow, targetHigh }) {
      if (!taken) return straightAfter(row);
      return hasTarget ? table.find(targetLow, targetHigh) : rows.words[row + Link.Taken];
    },
  };
}
