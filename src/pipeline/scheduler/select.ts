import { Kind } from '../../trace/record';
import type { Core } from '../core';
import { type Op, Stage, Status } from '../operations';
import type { AddOn } from '../slots';
import type { IssueQueue } from './issue-queue';
import { createUnits } from './units';

/**
 * Issues ready operations, oldest first. One selected in cycle t with latency L executes in t + issueToExecute,
 * wakes its consumers for t + L, and is verified in t + L + issueToExecute + verifyLatency.
 */
export function createSelect(core: Core, queue: IssueQueue, addOns: readonly AddOn[]): () => void {
  const { settings, clock, ops, rob, dataflow, events } = core;
  const { issueWidth, issueToExecute, verifyLatency } = settings;
  const { wakeups, executes, completions, releases } = core.due;
  const { counts, ready, occupant, words } = queue;
  const releasesEarly = settings.iqRelease === 'started';
  const units = createUnits(core);
  const gates = addOns.filter((addOn) => 'mayIssue' in addOn);

  function passesGates(op: Op): boolean {
    for (let gate = 0; gate < gates.length; gate++) if (!gates[gate].mayIssue?.(op)) return false;
    return true;
  }

  function issue(op: Op, latency: number): void {
    const { now } = clock.time;
    const kind = ops.kind(op);
    queue.clearReady(op);
    ops.stage[op] = Stage.Issued;
    ops.issuedAt[op] = now;
    ops.issues[op]++;
    if (ops.has(op, Status.SuspectInput)) dataflow.inherit(op);
    wakeups.schedule(op, now + latency);
    completions.schedule(op, now + latency + issueToExecute + verifyLatency);
    // A store has no result, so its latency is that of its address.
    if (kind >= Kind.Load && kind <= Kind.Store) {
      executes.schedule(op, now + issueToExecute + (kind === Kind.Store ? latency - 1 : 0));
    } else if (releasesEarly) {
      releases.schedule(op, now + issueToExecute + verifyLatency);
    }
    events.issue.emit(op);
  }

  return function select() {
    let unseen = counts.ready;
    if (unseen === 0) return;
    clock.busy();
    units.beginCycle();
    let slots = issueWidth;
    const oldest = (rob.ends.head & rob.mask) * 2;
    const fromOldest = -1 << (oldest & 31);
    // The oldest entry's word is visited twice: first its older part, and at the end of the ring its younger part.
    for (let step = 0; unseen > 0; step++) {
      const word = ((oldest >> 5) + step) & (words - 1);
      let bits = ready[word] & (step === 0 ? fromOldest : step === words ? ~fromOldest : -1);
      for (; bits !== 0; bits &= bits - 1, unseen--) {
        const bit = 31 - Math.clz32(bits & -bits);
        const op = occupant[(word << 5) + bit];
        if ((bit & 1) !== 0) {
          if (units.claimForStoreData()) issue(op, 1);
        } else if (slots > 0 && passesGates(op) && units.claim(op)) {
          issue(op, units.latency(op));
          slots--;
        }
        if (slots === 0 && counts.readyHalves === 0) return;
      }
    }
  };
}
