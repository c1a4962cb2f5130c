import { expect, test } from 'vitest';
import { Link } from '../../src/webview/model/link';
import { Viewer } from '../../src/webview/model/viewer';
import { answered, rowAt } from './rows';

const ROWS = 10_000;
const sample = (rows) => ({ cycle: 2 * rows, rows, retired: rows, squashed: 0, events: {} });

/** A machine that retires only every `spread`th row. */
async function timelineOf(spread) {
  const rows = async (first, count) =>
    Array.from({ length: count }, (_, at) => first + at).map((row) =>
      rowAt(row, row % spread === 0 ? { instruction: row / spread } : { fate: 'squashed' }),
    );
  const viewer = new Viewer({ rows }, { onChange() {}, onError: expect.unreachable, onSelect() {} });
  Object.assign(viewer.camera, { width: 800, height: 400 });
  const settle = async () => {
    for (let frame = 0; frame < 4; frame++) await (viewer.settle(), answered());
  };
  viewer.show({ run: 'one', overview: { samples: [sample(0), sample(ROWS)], warnings: [] }, isLinked: true });
  await settle();
  return { viewer, settle, link: new Link(viewer) };
}

test("a user's move brings the other timeline to the same instruction and scale, and does not come back", async () => {
  const [one, other] = [await timelineOf(1), await timelineOf(3)];
  expect(one.link.news()).toBeUndefined();
  one.link.isLeading = other.link.isLeading = true;
  one.viewer.zoom(2, 'cycles');
  one.viewer.scroll(1000 * one.viewer.camera.rowHeight);
  await one.settle();
  const framing = one.link.news();
  expect(framing.instruction).toBe(1000);
  expect(one.link.news()).toBeUndefined();

  other.link.follow(3000, framing);
  await other.settle();
  const [leading, following] = [one.viewer.camera, other.viewer.camera];
  expect([following.y(3000), following.x(6000)]).toEqual([leading.y(1000), leading.x(2000)]);
  expect(following.cycleWidth).toBe(leading.cycleWidth);
  expect(other.link.news()).toBeUndefined();
});
