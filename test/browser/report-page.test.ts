// The self-contained report, opened from a file in a plain browser.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { programOf } from '../../scripts/setup/system-programs.mjs';
import { writeReports } from '../../src/study/reports';
import { AWKWARD_NAMES, FAILED, cellOf, resultsOf, sweepOver } from '../study/specimens';

describe.skipIf(!programOf('chromium'))('a report in a browser', () => {
  let folder: string;
  let browser: Browser;
  /** Errors, breaches of the security policy, and requests for anything but the page. */
  const complaints: string[] = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'misspec report #'));
    const args = ['--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND'];
    browser = await chromium.launch({ executablePath: programOf('chromium'), args });
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });

  async function open(results, options = {}) {
    const address = pathToFileURL(writeReports(results, join(folder, 'a.results')).at(-1)).href;
    const page = await browser.newPage(options);
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on('request', (request) => request.isNavigationRequest() || complaints.push(request.url()));
    await page.goto(address);
    return page;
  }
  const spotsOf = (figure) =>
    figure.locator('.spot').evaluateAll((spots) => spots.map((spot) => spot.ariaLabel));

  it('shows awkward names as text everywhere', async () => {
    const [title, machine] = [`</title>${AWKWARD_NAMES[4]}`, AWKWARD_NAMES[5]];
    const failed = { failure: { cause: 'input', message: title } };
    const cells = AWKWARD_NAMES.flatMap((input, index) => [
      cellOf(input, 'blind', 2000),
      cellOf(input, machine, index ? 1000 : failed),
    ]);
    const page = await open(
      resultsOf(cells, { title, claims: [{ claim: title, ours: title, holds: false }] }),
    );
    expect(await page.title()).toBe(title);
    expect(await page.locator('#runs tbody th').allTextContents()).toEqual([
      'mean of 5 of 6',
      ...AWKWARD_NAMES,
    ]);
    expect(await page.locator('#claims td').allTextContents()).toEqual(['does not hold', title, title]);
    expect(await page.locator('#troubles pre').textContent()).toBe(title);
    expect(await page.locator('svg text').allTextContents()).toEqual(
      expect.arrayContaining([...AWKWARD_NAMES.slice(0, 4), machine, '×']),
    );
    expect(await page.locator('main script, img').count()).toBe(0);
  });

  it('gives the command and the launch of the bar under the mouse, and with Shift its baseline too', async () => {
    const input = '$(touch pwned) #1';
    const page = await open(sweepOver(['a', input]));
    const bar = (await page.locator('figure [aria-label=rect] rect').nth(5).boundingBox())!;
    await page.keyboard.down('Shift');
    await page.mouse.click(bar.x + bar.width / 2, bar.y + bar.height / 2);
    const [command, launch] = await page.locator('dialog pre').allTextContents();
    expect(command).toBe(`misspec run '../${input}' --use sets --set ssit=1024`);
    expect(JSON.parse(launch)).toMatchObject({
      program: join(folder, input),
      set: { ssit: 1024 },
      compare: { use: ['blind'], alone: true },
    });
  });

  it('works by keyboard, and asks which input a mean should open', async () => {
    const page = await open(sweepOver(['a', 'b']));
    await page.getByRole('button', { name: 'Export SVG' }).first().focus();
    for (const key of ['Tab', 'End', 'ArrowLeft']) await page.keyboard.press(key);
    expect(await page.locator('.tip:visible').textContent()).toBe('mean on sets ssit=4096: Speedup 1.708');
    for (const key of ['Enter', 'Tab', 'Enter']) await page.keyboard.press(key);
    expect(await page.locator('dialog[open] h2').textContent()).toBe('b on sets ssit=4096');
  });

  it('draws the chosen metric, input and point, with a geometric setting on a logarithmic axis', async () => {
    const page = await open(sweepOver(['a', 'b']));
    await page.getByLabel('Metric', { exact: true }).selectOption('Cycles');
    await page.getByLabel('Curves of').selectOption('b');
    await page.getByLabel('ssit', { exact: true }).selectOption('4096');
    expect(await page.locator('figcaption span').allTextContents()).toEqual([
      'Cycles by input, at ssit=4096',
      'Cycles against ssit: b',
      'Cycles against storage: b',
    ]);
    const curves = page.locator('figure').nth(1);
    expect((await spotsOf(curves)).slice(0, 2)).toEqual([
      'b on blind: Cycles 2,100',
      'b on sets ssit=256: Cycles 1,600',
    ]);
    const [, ...places] = await curves
      .locator('.spot')
      .evaluateAll((spots) => spots.map((spot) => spot.x.baseVal.value));
    expect(places[3] - places[2]).toBeCloseTo(places[1] - places[0], 1);
    expect(await curves.locator('[aria-label="x-axis tick label"] text').allTextContents()).toEqual([
      '256',
      '1Ki',
      '4Ki',
      '16Ki',
    ]);
    expect(await page.locator('#runs thead th').last().textContent()).toBe('Cycles');
  });

  it('exports from a dark page an SVG that stands alone on white, with all its text inside', async () => {
    const page = await open(sweepOver([...AWKWARD_NAMES, 'a\x01b']), { colorScheme: 'dark' });
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'Export SVG' }).first().click(),
    ]);
    const file = join(folder, download.suggestedFilename());
    await download.saveAs(file);
    expect(readFileSync(file, 'utf8')).not.toMatch(/var\(|currentColor|<style|class=/);
    await page.goto(pathToFileURL(file).href);
    expect(await page.locator('parsererror, script').count()).toBe(0);
    expect(await page.locator('svg > rect').first().getAttribute('fill')).toBe('#ffffff');
    expect(await page.locator('text').allTextContents()).toEqual(
      expect.arrayContaining(['sets ssit=256', 'Speedup over blind', 'geomean']),
    );
    const outside = await page.locator('text').evaluateAll((texts) => {
      const frame = document.documentElement.getBoundingClientRect();
      return texts.flatMap((text) => {
        const { left, right, top, bottom } = text.getBoundingClientRect();
        return left < 0 || top < 0 || right > frame.right || bottom > frame.bottom ? text.textContent : [];
      });
    });
    expect(outside).toEqual([]);
  });

  it('scrolls the bars of 40 inputs on 12 machines within the page, each machine with a look of its own', async () => {
    const cells = Array.from({ length: 480 }, (_, n) =>
      cellOf(`input-${Math.floor(n / 12)}`, `machine-${n % 12}`, 1000 + n),
    );
    const page = await open(resultsOf(cells));
    await page.getByLabel('Metric', { exact: true }).selectOption('IPC');
    const fills = await page
      .locator('[aria-label=rect] rect')
      .evaluateAll((bars) => bars.map((bar) => bar.getAttribute('fill')));
    expect([fills.length, new Set(fills).size]).toEqual([41 * 12, 12]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(
      0,
    );
  });

  it('says so when no run has a result', async () => {
    const page = await open(
      resultsOf([cellOf('a', 'm', FAILED, { rob: 1 }), cellOf('a', 'm', undefined, { rob: 2 })]),
    );
    expect(await page.locator('.charts').textContent()).toBe('No run here has a figure for "IPC".');
    expect(await page.locator('summary').allTextContents()).toEqual([
      '1 run failed',
      '1 run with no result yet',
    ]);
  });
});
