import { expect, test } from 'vitest';
import { parseQuery, search } from '../../src/webview/model/search';
import { rowAt, sourceOf } from './rows';

test.each([
  ['@1,200', { cycle: 1200 }],
  [' Cycle 7 ', { cycle: 7 }],
  ['#40', { row: 40 }],
  ['  ', undefined],
])('%j is a jump, or nothing', (text, query) => expect(parseQuery(text)).toEqual(query));

test.each([
  ['0x1008', { label: '00001008: addi' }, true],
  ['0x1008', { label: '0x10080 load' }, false],
  ['0x8000', { label: '0x1008 load [0x8000]' }, true],
  ['LOAD  r5', { label: 'load r5' }, true],
  ['.*', { label: 'load' }, false],
  ['wrong path', { wrongPath: true }, true],
  ['violation', { events: [{ kind: 'violation' }] }, true],
  ['squashed', {}, false],
])('%j against %j', (text, row, isMatch) => expect(parseQuery(text).matches(rowAt(0, row))).toBe(isMatch));

const find = (wanted, from, direction, more = {}) =>
  search({
    matches: ({ row }) => wanted.includes(row),
    from,
    direction,
    total: 5000,
    read: sourceOf(5000).rows,
    isCancelled: () => false,
    onProgress() {},
    ...more,
  });

test.each([
  [100, 1, 3000, false],
  [2999, -1, 20, false],
  [3001, 1, 20, true],
  [19, -1, 3000, true],
  [-1, -1, 3000, true],
])('from row %i in direction %i, the nearest match is %i', async (from, direction, row, wrapped) => {
  expect(await find([20, 3000], from, direction)).toMatchObject({ row: { row }, wrapped });
});

test('a search that finds nothing has read each row once', async () => {
  const source = sourceOf(5000);
  expect(await find([], 777, -1, { read: source.rows })).toBe('none');
  expect(source.asked.reduce((sum, [, count]) => sum + count, 0)).toBe(5000);
});

test('a search ends when it is cancelled, or the machine runs', async () => {
  expect(await find([3000], 0, 1, { isCancelled: () => true })).toBe('cancelled');
  expect(await find([3000], 0, 1, { read: async () => undefined })).toBe('refused');
});
