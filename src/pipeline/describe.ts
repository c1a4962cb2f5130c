/** An operation's exact numbers and its name, for messages. Not for the hot loop. */
import { KIND_NAMES } from '../trace/record';
import { hex, joinHalves } from '../trace/words';
import type { Op, Operations } from './operations';

export const pcOf = (ops: Operations, op: Op): bigint =>
  joinHalves(ops.pcLow[ops.storeOf(op)], ops.pcHigh[ops.storeOf(op)]);

export const addressOf = (ops: Operations, op: Op): bigint =>
  joinHalves(ops.addressLow[op], ops.addressHigh[op]);

/** As in `load 0x1008`. */
export const nameOf = (ops: Operations, op: Op): string =>
  `${KIND_NAMES[ops.kind(op)]} ${hex(pcOf(ops, op))}`;
