import { expect, test } from 'vitest';
import { arrowsOf, captionOf, placeAt } from '../../src/webview/model/layout';
import { Viewer } from '../../src/webview/model/viewer';
import { answered, rowAt, sourceOf } from './rows';

const ROWS = 100_000;
const sample = (rows) => ({ cycle: 2 * rows, rows, retired: rows, squashed: 0, events: {} });

async function viewerAt(position) {
  const viewer = new Viewer(sourceOf(ROWS), { onChange() {}, onError: expect.unreachable, onSelect() {} });
  Object.assign(viewer.camera, { width: 800, height: 400 });
  const settle = async () => {
    for (let frame = 0; frame < 4; frame++) await (viewer.settle(), answered());
  };
  const stopAt = (at) => {
    viewer.show({ run: 'one', overview: { samples: [sample(0), sample(ROWS)], warnings: [] }, position: at });
    return settle();
  };
  await stopAt(position);
  const { camera } = viewer;
  const shows = (row, cycle) =>
    row >= camera.top && row < camera.bottom && cycle >= camera.left && cycle < camera.right;
  return { viewer, camera, settle, stopAt, shows };
}

test("a stop's rows and cycle come into sight, and a step that stays in sight moves nothing", async () => {
  const { camera, stopAt, shows } = await viewerAt({ cycle: 100_008, rows: [50_000, 49_997] });
  expect([shows(50_000, 100_008), shows(49_997, 99_994)]).toEqual([true, true]);
  const before = { ...camera };
  await stopAt({ cycle: 100_007, rows: [49_999] });
  expect({ ...camera }).toEqual(before);
});

test('a scroll follows the rows along their diagonal', async () => {
  const { viewer, camera, settle, shows } = await viewerAt();
  viewer.scroll(5000 * camera.rowHeight);
  await settle();
  expect(shows(5000, 10_000)).toBe(true);
});

test('a zoom keeps what is under the mouse there', async () => {
  const { viewer, camera } = await viewerAt({ cycle: 2008, rows: [1000] });
  const under = () => placeAt(camera, rowAt, 301, 205);
  const before = under();
  viewer.zoom(0.25, 'both', { x: 301, y: 205 });
  expect([camera.rowHeight, under()]).toEqual([5, before]);
});

test('of many drags in the overview, the last counts', async () => {
  const { viewer, settle, shows } = await viewerAt();
  for (const cycle of [500, 90_000, 30_010]) viewer.seek(cycle);
  await settle();
  expect([viewer.selection, shows(15_000, 30_010)]).toEqual([{ row: 15_000, cycle: 30_010 }, true]);
});

test('violations are always drawn, and other arrows only for a chosen row', () => {
  const link = (kind) => ({ links: [{ kind, fromRow: 0, toCycle: 12 }] });
  const rows = [rowAt(0), rowAt(1, link('violation')), rowAt(2, link('register'))];
  const kinds = (chosen) => arrowsOf(rows, rowAt, (row) => row === chosen).map(({ kind }) => kind);
  expect([kinds(undefined), kinds(0)]).toEqual([['violation'], ['register', 'violation']]);
});

test('a caption says as much as it has room for', () => {
  const span = { stage: 'cache miss', from: 0, to: 40 };
  expect([13, 12, 8, 5, -1].map((room) => captionOf(span, room))).toEqual([
    'cache miss 40',
    'cache miss',
    'cache m…',
    'cac',
    '',
  ]);
});
