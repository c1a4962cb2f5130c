import { replayScheme } from '../../pipeline/mechanism';
import { NO_OP, type Op } from '../../pipeline/operations';
import { Reason } from '../../pipeline/reasons';

/**
 * One kill wire, as in the Alpha 21264. It empties the stages after select and clears every operand that was woken in
 * the shadow, so a producer that woke there must issue again too, or its consumers would be stranded.
 * The oldest operation is spared: otherwise a load could kill, for ever, the very store data that it lacks.
 */
export const replayNonselective = replayScheme({
  id: 'replay-nonselective',
  summary: "After a scheduling miss, issues again everything in the load's shadow, dependent or not.",
  paper: 'Kim and Lipasti, Understanding Scheduling Replay Schemes, 2004',
  create(_settings, core) {
    const kill = core.variables({ load: NO_OP, reason: Reason.None });

    function killIfInShadow(op: Op, issuedAt: number, wakesAt: number): void {
      if (core.isOldest(op)) return;
      const shadowStart = core.now() - core.propagationDistance;
      if (issuedAt >= shadowStart || (wakesAt >= shadowStart && wakesAt < core.now())) {
        core.takeBack(op, kill.load, kill.reason);
      }
    }

    return {
      onMiss(load, reason) {
        kill.load = load;
        kill.reason = reason;
        core.forEachUnverified(killIfInShadow);
        // Last, so that it sees which of the stores that it waits for were killed.
        core.takeBack(load, load, reason);
      },
    };
  },
});
