import { createHash } from 'node:crypto';
import { RULER_HEIGHT } from '../../src/webview/paint/diagram';
import { ROW_HEIGHT } from '../../src/webview/model/camera';
import { type Workbench, eventually } from './workbench';

/** The timeline that is in sight. */
export function timelineOf(code: Workbench) {
  const part = (id: string) => code.webview().locator(`#${id}`);
  const settled = () => eventually(() => part('diagram').getAttribute('aria-busy')).toBe('false');

  async function centre() {
    const { x, y, width, height } = (await part('diagram').boundingBox())!;
    await code.page.mouse.move(x + 0.7 * width, y + height / 2);
    return { x: x + 0.7 * width, y: y + height / 2 };
  }

  return {
    part,
    settled,
    spoken: () => part('spoken').textContent(),
    totals: () => part('totals').innerText(),
    tooltip: async () => ((await part('tooltip').isVisible()) ? part('tooltip').innerText() : ''),
    cycleOfOverview: async () => Number(await part('overview').getAttribute('aria-valuenow')),

    async show() {
      await code.command('Misspec: Show Timeline');
      await eventually(() => part('counts').innerText()).toContain('rows');
      await settled();
    },
    async press(key: string) {
      await settled();
      await part('diagram').press(key);
      // A move starts with the next frame.
      await part('diagram').evaluate(() => new Promise(requestAnimationFrame));
      await settled();
    },
    async find(query: string) {
      await part('query').fill(query);
      await part('query').press('Enter');
    },
    /** On a row, counted from the top, at a share of the width. */
    async mouse(action: 'click' | 'dblclick' | 'hover', row: number, share = 0.1) {
      await settled();
      const { width } = (await part('diagram').boundingBox())!;
      const y = RULER_HEIGHT + (row + 0.5) * ROW_HEIGHT.usual;
      await part('diagram')[action]({ position: { x: share * width, y } });
    },
    async drag(right: number, down: number) {
      const { x, y } = await centre();
      await code.page.mouse.down();
      await code.page.mouse.move(x + right, y + down, { steps: 4 });
      await code.page.mouse.up();
    },
    async wheel(down: number) {
      await centre();
      await code.page.mouse.wheel(0, down);
    },
    /** Gives the way to read how many rows the page has been sent from now on. */
    async countRowsSent() {
      const tally = await part('diagram').evaluateHandle(() => {
        const sent = { rows: 0 };
        window.addEventListener('message', ({ data }) => (sent.rows += data.answer?.length ?? 0));
        return sent;
      });
      return () => tally.evaluate(({ rows }) => rows);
    },
    async picture() {
      await settled();
      const image = await part('diagram').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
      return createHash('md5').update(image).digest('hex');
    },
    /** The most common ones. */
    colours: () =>
      part('diagram').evaluate((canvas: HTMLCanvasElement) => {
        const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
        const counts = new Map<number, number>();
        for (const pixel of new Uint32Array(data.buffer)) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
        return String(
          [...counts]
            .sort((one, other) => other[1] - one[1])
            .slice(0, 4)
            .map(([pixel]) => pixel),
        );
      }),
  };
}
