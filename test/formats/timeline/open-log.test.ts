import { describe, expect, test } from 'vitest';
import { COMPRESSIONS, compress, fileOf, noise } from '../trace-files';
import { complaintAbout, logOf, o3Record, openLog } from './logs';

/** In both, row `n` is fetched in cycle `n + 1` and retires six cycles later. */
const LOGS = {
  Kanata(count: number) {
    const cycle = (n: number) =>
      (n < count ? `I\t${n}\t0\t0\nL\t${n}\t0\trow ${n}\nS\t${n}\t0\tF\n` : '') +
      (n >= 6 ? `R\t${n - 6}\t0\t0\n` : '');
    return `Kanata\t0004\n${Array.from({ length: count + 6 }, (_, n) => `C\t1\n${cycle(n)}`).join('')}`;
  },
  O3PipeView: (count: number) =>
    Array.from({ length: count }, (_, at) => {
      const n = at ^ 3;
      return o3Record(
        n,
        [1, 2, 3, 4, 5, 6, 7].map((stage) => 500 * (n + stage)),
        { text: `row ${n}` },
      );
    }).join(''),
};

const contentsOf = (log) => ({ ...log.overview(), rows: log.rows(0, 1000) });

describe.each(Object.entries(LOGS))('a %s log', (format, make) => {
  const clean = make(20);

  test.each([
    ['with a BOM and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['without its last line end', clean.trimEnd()],
    ['among other output', `Simulator 1.0\n${clean.replaceAll('\n', '\n  500: system.cpu: Idle\n\n')}`],
    ...COMPRESSIONS.map((name) => [`compressed with ${name}`, compress(name, Buffer.from(clean))]),
  ])('reads the same %s', async (_name, content) => {
    const log = await logOf(content);
    expect(log.format).toBe(format);
    expect(contentsOf(log)).toEqual(contentsOf(await logOf(clean)));
  });

  test('opens wherever its last lines are cut', async () => {
    for (let cut = 1; cut < 60; cut++)
      expect((await logOf(clean.slice(0, -cut))).rows(0, 30).length).toBeGreaterThanOrEqual(19);
  });

  test('shows its start if its compression breaks off', async () => {
    const packed = compress('gzip', Buffer.from(make(40_000)));
    const log = await logOf(packed.subarray(0, packed.length >> 1));
    expect(log.rows(0, 1)[0].label).toContain('row 0');
    expect(log.overview().warnings[0]).toContain('truncated');
  });

  test('that is too long to hold answers for any row and cycle, and reports its progress', async () => {
    const shares = [];
    const log = await openLog(fileOf(make(60_000)), { onProgress: (share) => shares.push(share) });
    for (const first of [59_900, 0, 33_333]) {
      const expected = Array.from({ length: Math.min(300, 60_000 - first) }, (_, at) => first + at);
      expect(
        log.rows(first, 300).map(({ row, label, endedAt }) => [row, label.split('row ')[1], endedAt]),
      ).toEqual(expected.map((n) => [n, String(n), n + 7]));
      expect(log.rowAt(first + 7)).toBe(first);
    }
    const { samples } = log.overview();
    expect(samples.length).toBeGreaterThan(1000);
    expect(samples.length).toBeLessThan(2100);
    expect(samples.map(({ rows, retired }) => [rows, retired])).toEqual(
      samples.map(({ cycle }) => [Math.min(cycle, 60_000), Math.max(cycle - 6, 0)]),
    );
    expect([shares[0] < 0.5, shares.at(-1)]).toEqual([true, 1]);
  });
});

test.each([
  ['', 'empty'],
  ['load r1 <- [0x80]:8\n', 'no pipeline log'],
  [noise(1000), 'no pipeline log'],
  [Buffer.alloc(3 << 20, 'x'), 'no pipeline log'],
  ['PK\x03\x04', 'zip archive'],
])('something else is refused as what it is (%#)', async (content, cause) => {
  expect(await complaintAbout(content)).toContain(cause);
});
