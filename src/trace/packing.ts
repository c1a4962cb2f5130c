/**
 * A chunk's form on disk. Each record is guessed to be the one that came after the same micro-op the last time, and
 * only the words that differ are deflated, which is several times quicker than to deflate them all.
 */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { Word } from './record';
import { ChunkSize } from './trace';

const enum Guess {
  Shift = 20,
  Slots = 1 << (32 - Shift),
}

/** By slot: where the guess starts in the chunk. Without one, it is the record before. */
const guesses = new Int32Array(Guess.Slots);
/** For each record: a bit for each word that differs from the guess, and then those differences. */
const changes = new Int32Array(ChunkSize.Records * (Word.Count + 1));

/** Where the guess for the record at `at` starts. It reads earlier records only. */
function guessFor(words: Int32Array, at: number): number {
  const before = at - Word.Count;
  const key = words[before + Word.PcLow] ^ (words[before + Word.Header] << 8);
  const slot = Math.imul(key, 0x61c88647) >>> Guess.Shift;
  const guess = guesses[slot] || before;
  guesses[slot] = at;
  return guess;
}

export function pack(words: Int32Array, count: number): Uint8Array {
  guesses.fill(0);
  changes.set(words.subarray(0, Word.Count));
  let length: number = Word.Count;
  for (let at: number = Word.Count; at < count * Word.Count; at += Word.Count) {
    const guess = guessFor(words, at);
    const head = length++;
    let mask = 0;
    for (let word = 0; word < (Word.Count as number); word++) {
      const change = (words[at + word] - words[guess + word]) | 0;
      if (change === 0) continue;
      changes[length++] = change;
      mask |= 1 << word;
    }
    changes[head] = mask;
  }
  return deflateRawSync(changes.subarray(0, length), { level: 1 });
}

export function unpack(packed: Uint8Array, count: number): Int32Array {
  const words = new Int32Array(count * Word.Count);
  new Uint8Array(changes.buffer).set(inflateRawSync(packed));
  guesses.fill(0);
  words.set(changes.subarray(0, Word.Count));
  let next: number = Word.Count;
  for (let at: number = Word.Count; at < words.length; at += Word.Count) {
    const guess = guessFor(words, at);
    const mask = changes[next++];
    for (let word = 0; word < (Word.Count as number); word++)
      words[at + word] = words[guess + word] + ((mask >> word) & 1 ? changes[next++] : 0);
  }
  return words;
}
