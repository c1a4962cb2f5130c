import { grouped } from '../machine/simulation';

const REDRAW_MS = 100;
const BAR_CELLS = 24;
const ERASE_LINE = '\r\x1b[K';

/** A bar on standard error, if that is a terminal. A job that ends within the first redraw shows none. */
export class Progress {
  private readonly startedAt = performance.now();
  private drawnAt = this.startedAt;
  private isShown = false;

  /** `share` runs from 0 to 1, where it is known. */
  update(instructions: number, share: number | undefined): void {
    this.show(share, () => {
      const rate = instructions / (performance.now() - this.startedAt) / 1000;
      return `${grouped(instructions)} instructions, ${rate.toFixed(2)} M/s`;
    });
  }

  /** `describe` is asked only when the bar is drawn. */
  show(share: number | undefined, describe: () => string): void {
    const now = performance.now();
    if (!process.stderr.isTTY || now - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = now;
    this.isShown = true;
    const line = `${share === undefined ? '' : bar(share)}${describe()}`;
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || Infinity) - 1));
  }

  clear(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}

function bar(share: number): string {
  const filled = Math.round(Math.min(share, 1) * BAR_CELLS);
  return `${'█'.repeat(filled)}${'░'.repeat(BAR_CELLS - filled)} ${String(Math.floor(share * 100)).padStart(3)}%  `;
}
