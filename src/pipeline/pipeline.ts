import type { Meter } from '../state/meter';
import { Register } from '../trace/record';
import type { Preamble } from '../trace/trace';
import { Activity } from './agenda';
import { attachChecker } from './checker/checker';
import { createWatchdog } from './checker/watchdog';
import { type Core, createCore } from './core';
import type { CoreSettings } from './core-settings';
import { type BranchUnit, createBranchUnit } from './front-end/branch-unit';
import type { Feed } from './front-end/feed';
import { type Fetch, createFetch } from './front-end/fetch';
import { createExecute } from './memory/execute';
import { type Snoops, createSnoops } from './memory/snoops';
import { createStoreBuffer } from './memory/store-buffer';
import { NO_OP } from './operations';
import { attachMeter, searchesOf } from './queue-accesses';
import { createCommit } from './retire/commit';
import { createRepairs } from './retire/repairs';
import { createSquash } from './retire/squash';
import { type Dispatch, createDispatch } from './scheduler/dispatch';
import { type IssueQueue, createIssueQueue } from './scheduler/issue-queue';
import { createPendingStores } from './scheduler/pending-stores';
import { type Renaming, createRenaming } from './scheduler/renaming';
import { createSelect } from './scheduler/select';
import { createTakeBack } from './scheduler/take-back';
import { createVerify } from './scheduler/verify';
import { createWaits } from './scheduler/waits';
import { createWakeup } from './scheduler/wakeup';
import {
  type Choice,
  addOnServices,
  forwardingServices,
  mechanismBuilder,
  recoveryServices,
  verificationServices,
} from './services';
import type { Mechanisms, SingleSlot } from './slots';
import { type Statistics, attachStatistics } from './statistics';
import { createTopDown } from './top-down';

export type Choices = { readonly [Name in SingleSlot]: Choice<Name> } & {
  readonly addOns: Choice<'add-on'>[];
};

/** What a pipeline runs. */
export interface Workload {
  /** For messages. */
  readonly name: string;
  readonly initialMemory: Preamble['memory'];
  /** Instructions that retire before counting starts. */
  readonly warmup: number;
  readonly meter?: Meter;
  createFeed(core: Core, snoops: Snoops): Feed;
}

/** A machine running an input. Everything but `step` is there to be read between cycles. */
export interface Pipeline {
  readonly core: Core;
  readonly mechanisms: Mechanisms;
  readonly statistics: Statistics;
  readonly feed: Feed;
  readonly fetch: Fetch;
  readonly branches: BranchUnit;
  readonly dispatch: Dispatch;
  readonly renaming: Renaming;
  readonly queue: IssueQueue;
  readonly snoops: Snoops;
  /** Simulates the next cycle in which anything can happen, or the cycle `limit` if that comes first. */
  step(limit: number): void;
  /** Every instruction has retired. Stores may still be on their way to the cache. */
  isFinished(): boolean;
}

function presetMemory(contents: Preamble['memory'], memory: Core['memory']): void {
  for (const { address, size, value } of contents) memory.preset(address, size, value);
}

/** The out-of-order core. Each part is built from those above it. */
export function createPipeline(settings: CoreSettings, choices: Choices, workload: Workload): Pipeline {
  const core = createCore(settings, workload.meter);
  const { clock, frontEnd, rob, agenda } = core;

  const build = mechanismBuilder(core, (op) => feed.originOf(op));
  const pendingStores = createPendingStores(core);
  const searches = searchesOf(core);
  const dependence = build(choices.dependence, pendingStores);
  const forwarding = build(choices.forwarding, forwardingServices(core, searches));
  const verification = build(choices.verification, verificationServices(core, searches));
  const repair = build(choices.repair, {});
  const branch = build(choices.branch, {});
  const addOns = choices.addOns.map((choice) => build(choice, addOnServices(core)));

  const registerCount = Register.Count + settings.renameRegisters;
  const registers = build(choices.registers, { firstFree: Register.Count, registerCount });
  const renaming = createRenaming(core, registers);
  const recovery = build(choices.recovery, recoveryServices(core, renaming));
  const queue = createIssueQueue(core);
  const waits = createWaits(core, queue, dependence, pendingStores);
  const scheduler = createTakeBack(core, queue, waits);
  const replay = build(choices.replay, scheduler);
  const mechanisms = {
    dependence,
    forwarding,
    verification,
    repair,
    replay,
    recovery,
    registers,
    branch,
    addOns,
  };

  const snoops = createSnoops(core, verification, workload.name);
  const feed: Feed = workload.createFeed(core, snoops);
  const branches = createBranchUnit(core, branch);
  const fetch = createFetch(core, feed, branches, addOns);
  const dispatch = createDispatch(core, { renaming, queue, waits, snoops, dependence, recovery });
  const select = createSelect(core, queue, addOns);
  const wakeup = createWakeup(core, queue, waits);
  const execute = createExecute(core, mechanisms);
  const verify = createVerify(core, queue, replay, snoops);
  const storeBuffer = createStoreBuffer(core, waits);
  const commit = createCommit(core, {
    renaming,
    waits,
    storeBuffer,
    branches,
    dependence,
    verification,
    recovery,
  });
  const squash = createSquash(core, { scheduler, branches, dependence, recovery });
  const repairs = createRepairs(core, { feed, fetch, branches, scheduler, squash, dependence, repair });

  presetMemory(workload.initialMemory, core.memory);
  if (settings.checker) presetMemory(workload.initialMemory, attachChecker(core, snoops.arrived));
  const statistics = attachStatistics(core, workload.warmup);
  if (workload.meter) attachMeter(core, workload.meter, statistics.isWarm);
  const accountForSlots = createTopDown(core, dispatch, feed, statistics.total);
  const watchdog = createWatchdog(core);

  return {
    core,
    mechanisms,
    statistics,
    feed,
    fetch,
    branches,
    dispatch,
    renaming,
    queue,
    snoops,
    // The stages run from the back of the machine to the front, so that each sees room made in the same cycle.
    step(limit) {
      agenda.turnTo(Activity.Timers, NO_OP);
      clock.advance(limit);
      repairs.apply();
      verify();
      wakeup();
      execute();
      snoops.deliver();
      storeBuffer.drain();
      commit();
      select();
      dispatch.run();
      accountForSlots();
      fetch.run();
      repairs.announce();
      watchdog();
    },
    isFinished: () => rob.isEmpty() && frontEnd.isEmpty() && feed.isExhausted(),
  };
}
