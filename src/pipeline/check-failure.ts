import type { Op } from './operations';

/** The modelled machine went wrong: it was about to commit a wrong value, or it makes no progress. */
export class CheckFailure extends Error {
  constructor(
    message: string,
    readonly op: Op,
  ) {
    super(message);
    this.name = 'CheckFailure';
  }
}
