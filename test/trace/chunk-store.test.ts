import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { ForwardStore, RewindableStore } from '../../src/trace/chunk-store';
import { Word } from '../../src/trace/record';
import type { Chunk } from '../../src/trace/trace';
import { temporaryFolder } from '../formats/trace-files';

afterEach(() => void vi.unstubAllEnvs());

const chunkAt = (index: number, words: Int32Array = new Int32Array(Word.Count)) => ({
  words: words.fill(-index),
  count: 1,
  firstInstruction: index,
});

/** Gives 100 chunks, and fills the words that it gets back again. */
function countingSource() {
  const free: Int32Array[] = [];
  let index = 0;
  return {
    buffers: 0,
    next() {
      if (index === 100) return undefined;
      if (free.length === 0) this.buffers++;
      return chunkAt(index++, free.pop());
    },
    recycle: ({ words }: Chunk) => void free.push(words),
  };
}

test('a forward store reuses released chunks, and no others', () => {
  const source = countingSource();
  const store = new ForwardStore(source);
  for (let index = 0; index < 99; store.release(++index)) {
    store.chunk(index + 1);
    expect(store.chunk(index)).toEqual(chunkAt(index));
  }
  expect(source.buffers).toBe(2);
});

test('a forward store holds nothing of what is released before it is read', () => {
  const source = countingSource();
  const store = new ForwardStore(source);
  store.release(90);
  expect(store.chunk(90)).toEqual(chunkAt(90));
  expect(source.buffers).toBe(1);
  expect(() => store.chunk(89)).toThrow('not rewindable');
});

test('a rewindable store gives any chunk again, from a file that has no name', () => {
  const folder = temporaryFolder();
  vi.stubEnv('TMPDIR', folder);
  const store = new RewindableStore(countingSource());
  const held = store.chunk(1);
  for (let step = 0; step < 300; step++)
    expect(store.chunk((step * 37) % 100)).toEqual(chunkAt((step * 37) % 100));
  expect(store.chunk(100)).toBeUndefined();
  expect(store.chunk(1)).not.toBe(held);
  expect(held).toEqual(chunkAt(1));
  expect(readdirSync(folder)).toEqual([]);
  store.close();
});

test('a rewindable store fills again only the chunks that its reader has left behind', () => {
  const source = countingSource();
  const store = new RewindableStore(source);
  for (let index = 0; index < 60; store.release(++index)) store.chunk(index);
  expect(source.buffers).toBeLessThan(20);
  store.release(50);
  const held = store.chunk(50);
  store.chunk(99);
  expect(held).toEqual(chunkAt(50));
  for (let index = 0; index < 100; index++) expect(store.chunk(index)).toEqual(chunkAt(index));
  store.close();
});

test('a temporary folder that cannot be written is reported, and loses no chunk', () => {
  vi.stubEnv('TMPDIR', join(temporaryFolder(), 'absent'));
  const store = new RewindableStore(countingSource());
  expect(() => store.chunk(50)).toThrow(/absent: cannot keep the trace .* set TMPDIR/);
  vi.unstubAllEnvs();
  for (let index = 50; index >= 0; index--) expect(store.chunk(index)).toEqual(chunkAt(index));
  store.close();
});
