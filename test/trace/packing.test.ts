import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack, unpack } from '../../src/trace/packing';
import { Word } from '../../src/trace/record';
import { ChunkSize } from '../../src/trace/trace';

test('any records come back from their packed form, whether or not they repeat', () => {
  const record = fc.array(fc.oneof(fc.integer(), fc.constant(0)), { minLength: 16, maxLength: 16 });
  const order = fc.array(fc.nat(), { minLength: 1, maxLength: 200 });
  fc.assert(
    fc.property(fc.array(record, { minLength: 1 }), order, (records, picks) => {
      const words = Int32Array.from(picks.flatMap((pick) => records[pick % records.length]));
      expect(unpack(pack(words, picks.length), picks.length)).toEqual(words);
    }),
    { seed: 1 },
  );
});

test('a full chunk in which every word differs fits', () => {
  const words = new Int32Array(ChunkSize.Records * Word.Count).map((_, at) => Math.imul(at * at, 0x9e3779b1));
  const again = unpack(pack(words, ChunkSize.Records), ChunkSize.Records);
  expect(again.findIndex((word, at) => word !== words[at])).toBe(-1);
});
