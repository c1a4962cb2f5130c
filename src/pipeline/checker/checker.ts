import { Kind } from '../../trace/record';
import { hex } from '../../trace/words';
import { CheckFailure } from '../check-failure';
import type { Core } from '../core';
import { addressOf, nameOf } from '../describe';
import { type ByteMemory, accessCells } from '../memory/byte-memory';
import { Cell, isRightByte } from '../memory/cell';
import type { ArrivedSnoop } from '../memory/snoops';
import { type Op, Status } from '../operations';
import { createShadow } from './shadow';
import { createSnoopHistory } from './snoop-history';

const NEVER = -1;

function describeCell(cell: number): string {
  if (cell === Cell.Garbage) return 'a byte computed from a wrong value';
  const number = cell >>> Cell.NumberShift;
  const writer =
    cell & Cell.ByStore
      ? `store ${number + 1} of the run`
      : cell & Cell.BySnoop
        ? `snoop ${number}`
        : 'initial memory';
  return cell & Cell.Known ? `${hex(cell & Cell.Value)} from ${writer}` : `the byte from ${writer}`;
}

/**
 * Holds each committing load against program-order memory, byte by byte. Between snoops that memory has moments, and
 * a load must match one from its own life. Under TSO it is no earlier than that of any older load; under the weak
 * model, than a fence's, or that of an older load of the same bytes. An atomic must match the present.
 * Returns its memory, to be given the same initial contents as the machine's.
 */
export function attachChecker(core: Core, arrived: ArrivedSnoop): ByteMemory {
  const { state, settings, clock, ops, lsq, accesses, events } = core;
  const history = createSnoopHistory(core);
  const shadow = createShadow(core, arrived, history);
  const { made } = history;
  const order = state.variables({ earliest: 0 });
  const expected = accessCells();

  function fail(op: Op, what: string): never {
    throw new CheckFailure(`the checker failed in cycle ${clock.time.now}: ${nameOf(ops, op)} ${what}`, op);
  }

  const readPresent = (load: Op): void =>
    shadow.memory.read(ops.addressLow[load], ops.addressHigh[load], ops.size(load), expected);

  function firstWrongByte(load: Op): number {
    const bytes = lsq.bytesOf(load);
    const size = ops.size(load);
    for (let byte = 0; byte < size; byte++) {
      const got = lsq.cell[bytes + byte];
      if (got === expected[byte]) continue;
      const traced = ops.kind(load) === Kind.Load ? accesses.tracedByte(load, byte) : 0;
      if (!isRightByte(got, expected[byte], traced)) return byte;
    }
    return NEVER;
  }

  function failLoad(load: Op): never {
    readPresent(load);
    const byte = firstWrongByte(load);
    const got = describeCell(lsq.cell[lsq.bytesOf(load) + byte]);
    const address = hex(addressOf(ops, load) + BigInt(byte));
    fail(load, `read ${got} at ${address}, where program order gives ${describeCell(expected[byte])}`);
  }

  const cameDuring = (snoop: number, load: Op): boolean =>
    snoop >= order.earliest && history.holds(snoop) && history.cycleOf(snoop) >= ops.fetchedAt[load];

  /** Places the load at the earliest moment that explains it, which leaves younger loads the most freedom. */
  function checkAcrossSnoops(load: Op, matchesPresent: boolean): void {
    let moment = matchesPresent ? made.count : NEVER;
    let snoop = made.count - 1;
    for (; cameDuring(snoop, load) && history.undo(snoop, load, expected); snoop--) {
      if (firstWrongByte(load) === NEVER) moment = snoop;
    }
    // A load that has outlived the history cannot be judged, and does not count as checked.
    if (moment === NEVER && snoop >= order.earliest && !history.holds(snoop)) return;
    if (moment === NEVER) failLoad(load);
    if (settings.memoryModel === 'tso') order.earliest = Math.max(order.earliest, moment);
    else for (let seen = moment - 1; cameDuring(seen, load); seen--) history.markSeen(seen, load);
    events.check.emit(load);
  }

  function checkLoad(load: Op): void {
    if (!ops.has(load, Status.Performed)) fail(load, 'commits without having taken any bytes');
    readPresent(load);
    const matchesPresent = firstWrongByte(load) === NEVER;
    if (ops.kind(load) === Kind.Load && cameDuring(made.count - 1, load))
      return checkAcrossSnoops(load, matchesPresent);
    if (!matchesPresent) failLoad(load);
    events.check.emit(load);
  }

  events.commit.listen((op) => {
    const kind = ops.kind(op);
    if (ops.onWrongPath(op)) fail(op, 'commits on the wrong path');
    if (kind === Kind.Load || kind === Kind.Atomic) checkLoad(op);
    if (ops.has(op, Status.Unsound) || ops.has(ops.dataOf(op), Status.Unsound)) {
      fail(op, 'commits a result that was computed from a wrong or missing value');
    }
    if (kind === Kind.Store || kind === Kind.Atomic) shadow.commitStore(op);
    if (kind === Kind.Fence || (kind === Kind.Atomic && settings.memoryModel === 'tso'))
      order.earliest = made.count;
  });
  events.write.listen((store) => {
    if (!shadow.writeStore(store)) fail(store, 'writes the cache out of program order');
  });
  events.snoop.listen(() => shadow.snoop());
  return shadow.memory;
}
