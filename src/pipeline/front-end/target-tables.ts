import type { TableOwner } from '../../state/table';
import type { Core } from '../core';
import type { Op } from '../operations';

export const TARGET_PREDICTOR: TableOwner = { name: 'branch targets', role: 'predictor' };

/** The low bits of a PC, without those that alignment fixes; never negative. */
export const pcIndexer =
  ({ ops, settings: { pcShift } }: Core) =>
  (op: Op): number =>
    (ops.pcLow[op] >>> pcShift) & 0x7fffffff;
