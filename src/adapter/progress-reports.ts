import type { Emit } from './connection';

/** Shorter work is not worth a bar. */
const DELAY_MS = 400;
const UPDATE_MS = 200;

export interface ProgressReport {
  /** `share` runs from 0 to 1, where it is known. */
  readonly update: (describe: () => string, share?: number) => void;
  readonly end: () => void;
}

/** Tells a client of long work, and lets it cancel that. */
export class ProgressReports {
  isWanted = false;
  private lastId = 0;
  private readonly underWay = new Map<string, { readonly request?: number; readonly cancel: () => void }>();

  constructor(private readonly emit: Emit) {}

  /** `request` is the number of the request that waits for the work, if one does. */
  start(title: string, cancel: () => void, request?: number): ProgressReport {
    const progressId = String(++this.lastId);
    let dueAt = performance.now() + DELAY_MS;
    let isShown = false;
    this.underWay.set(progressId, { request, cancel });
    return {
      update: (describe, share) => {
        if (!this.isWanted || performance.now() < dueAt) return;
        const state = {
          progressId,
          message: describe(),
          percentage: share === undefined ? undefined : Math.floor(100 * Math.min(share, 1)),
        };
        if (isShown) this.emit('progressUpdate', state);
        else this.emit('progressStart', { ...state, title, requestId: request, cancellable: true });
        isShown = true;
        dueAt = performance.now() + UPDATE_MS;
      },
      end: () => {
        if (this.underWay.delete(progressId) && isShown) this.emit('progressEnd', { progressId });
      },
    };
  }

  /** Work that has ended meanwhile is passed over. */
  cancel({ progressId, requestId }: { progressId?: string; requestId?: number }): void {
    for (const [id, { request, cancel }] of [...this.underWay]) {
      if (id === progressId || (request !== undefined && request === requestId)) cancel();
    }
  }
}
