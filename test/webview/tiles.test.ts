import { expect, test } from 'vitest';
import { MOST_REQUESTS, MOST_TILES, TILE_ROWS, Tiles } from '../../src/webview/model/tiles';
import { answered, rowAt, sourceOf } from './rows';

const TOTAL = 20_000_000;

test('only the rows in sight and their neighbours are asked for, those in sight first', async () => {
  const source = sourceOf(TOTAL);
  const tiles = new Tiles(source.rows, () => {});
  tiles.want(1000 * TILE_ROWS + 10, 1000 * TILE_ROWS + 50, TOTAL);
  expect(tiles.isLoading).toBe(true);
  await answered();
  expect(source.asked.map(([first]) => first / TILE_ROWS)).toEqual([1000, 999, 1001]);
  expect(tiles.row(1000 * TILE_ROWS + 10)).toEqual(rowAt(1000 * TILE_ROWS + 10));
});

test('a fast scroll drops the wishes that it has passed', async () => {
  const source = sourceOf(TOTAL);
  const tiles = new Tiles(source.rows, () => {});
  for (let top = 0; top <= 1e6; top += 1000) tiles.want(top, top + 40, TOTAL);
  await answered();
  expect(source.asked.length).toBeLessThanOrEqual(MOST_REQUESTS + 3);
  expect(tiles.between(1e6, 1e6 + 40)).toHaveLength(40);
});

test('the rows seen longest ago are forgotten', async () => {
  const tiles = new Tiles(sourceOf(TOTAL).rows, () => {});
  for (let tile = 0; tile < 2 * MOST_TILES; tile++) {
    tiles.want(tile * TILE_ROWS, tile * TILE_ROWS + 1, TOTAL);
    await answered();
  }
  expect(tiles.between(0, 3 * MOST_TILES * TILE_ROWS)).toHaveLength(MOST_TILES * TILE_ROWS);
  expect(tiles.row(0)).toBeUndefined();
});

test('an answer about the run before a restart is thrown away', async () => {
  const tiles = new Tiles(sourceOf(10).rows, () => {});
  tiles.want(0, 10, 10);
  tiles.clear();
  await answered();
  expect(tiles.row(0)).toBeUndefined();
});

test('a source that fails is reported once, and asked again at the next stop', async () => {
  const errors = [];
  const read = () => Promise.reject(new Error('gone'));
  const tiles = new Tiles(read, (error) => errors.push(error.message));
  for (const isNextStop of [false, false, true]) {
    if (isNextStop) tiles.retry();
    tiles.want(0, 10, 10);
    await answered();
  }
  expect(errors).toEqual(['gone', 'gone']);
});
