import { Flag, Kind, addressSourceCount, kindOf, latencyOf, sourceCount } from '../../trace/record';
import { Activity } from '../agenda';
import type { Core } from '../core';
import type { Snoops } from '../memory/snoops';
import { type Op, Stage, Status } from '../operations';
import { Stall } from '../reasons';
import type { DependencePredictor, Recovery } from '../slots';
import { createCredits } from './credits';
import type { IssueQueue } from './issue-queue';
import type { Renaming } from './renaming';
import type { Waits } from './waits';

export interface DispatchParts {
  readonly renaming: Renaming;
  readonly queue: IssueQueue;
  readonly waits: Waits;
  readonly snoops: Snoops;
  readonly dependence: DependencePredictor;
  readonly recovery: Recovery;
}

export interface Dispatch {
  /** How the last `run` ended. Without a stall, the front end had no more to give. */
  readonly latest: { readonly unused: number; readonly stall: Stall };
  run(): void;
  /** What keeps the oldest operation of the front end out of the window. */
  stallFor(op: Op): Stall;
}

/** Renames operations in order, and gives each its entries in the ROB and the queues. */
export function createDispatch(core: Core, parts: DispatchParts): Dispatch {
  const { settings, clock, ops, frontEnd, rob, lsq, dataflow, events, agenda } = core;
  const { renaming, queue, waits, snoops, dependence, recovery } = parts;
  const { dispatchWidth, frontEndDepth, splitStores } = settings;
  const { time } = clock;
  const credits = settings.releaseDelay > 0 ? createCredits(core) : undefined;
  const latest = { unused: 0, stall: Stall.None };

  const splits = (header: number): boolean =>
    kindOf(header) === Kind.Store && splitStores && sourceCount(header) > addressSourceCount(header);

  const needsNoUnit = (op: Op): boolean =>
    ops.kind(op) === Kind.Nop && sourceCount(ops.header[op]) === 0 && latencyOf(ops.detail[op]) === 0;

  function stallFor(op: Op): Stall {
    const header = ops.header[op];
    if (recovery.mayRename?.() === false || (splits(header) && ops.free.isEmpty())) return Stall.Recovery;
    if (!rob.isEmpty() && ((header | ops.header[rob.youngest()]) & Flag.Serial) !== 0) return Stall.Serial;
    if (rob.size() >= settings.rob) return Stall.Rob;
    if (queue.counts.held + (splits(header) ? 2 : 1) > settings.iq) return Stall.IssueQueue;
    if (!renaming.hasRoomFor(op)) return Stall.Registers;
    return lsq.stallFor(kindOf(header)) || (credits?.stallFor(kindOf(header)) ?? Stall.None);
  }

  function enterQueue(op: Op, isDataHalf: boolean): void {
    ops.stage[op] = Stage.Waiting;
    dataflow.reset(op);
    dataflow.operandsAt[op] = time.now + 1;
    queue.enter(op, isDataHalf);
  }

  function dispatch(op: Op): void {
    const header = ops.header[op];
    const kind = kindOf(header);
    const ownSources = splits(header) ? addressSourceCount(header) : sourceCount(header);
    agenda.turnTo(Activity.Dispatch, op);
    enterQueue(op, false);
    renaming.readSources(op, 0, ownSources, op);
    if (splits(header)) {
      const half = ops.splitOff(op);
      enterQueue(half, true);
      renaming.readSources(op, ownSources, sourceCount(header), half);
      waits.reconsider(half);
    }
    renaming.renameDestinations(op);
    rob.push(op);
    if (kind >= Kind.Fence && kind <= Kind.Store) {
      waits.enter(op);
      if (kind !== Kind.Fence) {
        lsq.enter(op);
        dependence.onDispatch?.(op);
      }
    }
    events.dispatch.emit(op);
    if (needsNoUnit(op)) completeAtOnce(op);
    else waits.reconsider(op);
  }

  function completeAtOnce(op: Op): void {
    ops.stage[op] = Stage.Completed;
    ops.mark(op, Status.Awake);
    queue.free(op);
    snoops.afterCompletion(op);
    events.complete.emit(op);
  }

  return {
    latest,
    stallFor,
    run() {
      credits?.collect();
      latest.stall = Stall.None;
      for (latest.unused = dispatchWidth; latest.unused > 0 && !frontEnd.isEmpty(); latest.unused--) {
        const op = frontEnd.oldest();
        const arrivesAt = ops.fetchedAt[op] + frontEndDepth;
        if (arrivesAt > time.now) return clock.alarm(arrivesAt);
        latest.stall = stallFor(op);
        if (latest.stall !== Stall.None) return;
        dispatch(frontEnd.shift());
        clock.busy();
      }
    },
  };
}
