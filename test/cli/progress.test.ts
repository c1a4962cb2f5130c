import { expect, onTestFinished, test, vi } from 'vitest';
import { Progress } from '../../src/cli/progress';

/** A bar on a standard error like `stream`, with a clock that `after` moves on. */
function barOn(stream) {
  const written = [];
  let now = 0;
  const spies = [
    vi.spyOn(performance, 'now').mockImplementation(() => now),
    vi.spyOn(process, 'stderr', 'get').mockReturnValue({ ...stream, write: (text) => written.push(text) }),
  ];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  const progress = new Progress();
  return { written, after: (milliseconds) => ((now += milliseconds), progress) };
}

const ERASE = '\r\x1b[K';

test('a terminal gets a bar, which is erased at the end', () => {
  const { written, after } = barOn({ isTTY: true, columns: 80 });
  after(1000).update(2_500_000, 0.25);
  after(10).update(2_600_000, 0.26);
  after(0).clear();
  expect(written).toEqual([
    `${ERASE}${'█'.repeat(6)}${'░'.repeat(18)}  25%  2,500,000 instructions, 2.50 M/s`,
    ERASE,
  ]);
});

test('the line never wraps, and has no bar while the length is unknown', () => {
  const { written, after } = barOn({ isTTY: true, columns: 10 });
  after(1000).update(2_500_000, undefined);
  expect(written).toEqual([`${ERASE}2,500,000`]);
});

test.each([
  ['a pipe', false, 1000],
  ['a short job', true, 50],
])('%s gets nothing', (_name, isTTY, milliseconds) => {
  const { written, after } = barOn({ isTTY });
  after(milliseconds).update(1000, 0.5);
  after(0).clear();
  expect(written).toEqual([]);
});
