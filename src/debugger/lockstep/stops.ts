/** Turns the two stops that only a pair of machines has into breakpoints on each. */
import { grouped } from '../../machine/simulation';
import { NO_OP, type Op } from '../../pipeline/operations';
import { Flag } from '../../trace/record';
import type { Breakpoint } from '../breakpoints/breakpoint';
import type { Debugger } from '../debugger';
import { titled } from '../explain/layout';
import { type Inspector, counted } from '../inspector';
import { portray } from '../portrait';
import type { Account } from '../stop';
import { KINDS } from '../views/hotspots';
import type { Gaps, Widening } from './gaps';
import type { Ledger } from './ledger';
import { SLIPS, SLIP_EVENTS, isOwnSlip, kindredOf } from './slips';

/** None if the other machine fails before it comes to the operation. */
function slipsOnOther({ inspector }: Debugger, op: Op, other: Ledger): number | undefined {
  return other.slipsAt(inspector.instance(op).position, inspector.pipeline.statistics.run.retired);
}

export const divergenceBreakpoints = (machine: Debugger, asked: Breakpoint, other: Ledger): Breakpoint[] =>
  SLIP_EVENTS.map((slip) => ({
    ...asked,
    trigger: { event: slip },
    filter: 'divergence',
    applies(op, culprit, detail) {
      const slips = isOwnSlip(slip, op, culprit, detail) ? slipsOnOther(machine, op, other) : undefined;
      return slips !== undefined && (slips & kindredOf(slip)) === 0;
    },
  }));

/** A misspeculation that both machines have is shown, for both, at the first one's stop. A condition may tell them apart. */
export function unlessShared(second: Debugger, asked: Breakpoint, first: Ledger): Breakpoint {
  const { trigger, condition, hitCondition } = asked;
  const slip = SLIP_EVENTS.find((event) => 'event' in trigger && trigger.event === event);
  if (!slip || condition || hitCondition) return asked;
  return {
    ...asked,
    applies: (op, culprit, detail) =>
      !isOwnSlip(slip, op, culprit, detail) || ((slipsOnOther(second, op, first) ?? 0) & SLIPS[slip]) === 0,
  };
}

function accountOf(
  inspector: Inspector,
  widening: Widening,
  names: readonly string[],
): Omit<Account, 'roles'> {
  const { instruction, since, behind, gap, gapThen, cycles, slips } = widening;
  const width = Math.max(...names.map((name) => name.length));
  const spent = (machine: number): string => {
    const events = SLIP_EVENTS.filter((slip) => slips[machine][slip] > 0).map((slip) =>
      counted(slips[machine][slip], KINDS[slip].noun),
    );
    return `${names[machine].padEnd(width)}  ${counted(cycles[machine], 'cycle')}, ${events.join(', ') || 'no misspeculation'}`;
  };
  return {
    title: titled(inspector, `Now ${counted(gap, 'cycle')} behind`),
    details: [
      `The gap has grown by ${grouped(gap - gapThen)} over instructions ${grouped(since + 1)} to ${grouped(instruction)}:`,
      spent(behind),
      spent(1 - behind),
    ],
  };
}

/** It is the stop of the machine that is behind, as that retires the instruction. */
export const gapBreakpoint = (
  { inspector }: Debugger,
  asked: Breakpoint,
  { gaps, machine, names }: { gaps: Gaps; machine: number; names: readonly string[] },
): Breakpoint => ({
  ...asked,
  filter: 'gap',
  trigger: {
    listen: (breakpoint, report) =>
      inspector.core.events.commit.listen((op) => {
        if ((inspector.ops.header[op] & Flag.Last) === 0) return;
        const widening = gaps.at(inspector.pipeline.statistics.run.retired);
        if (widening?.behind !== machine) return;
        report({
          reason: 'event',
          breakpoints: [breakpoint],
          focus: op,
          key: () => `gap ${widening.instruction}`,
          capture() {
            const roles = [{ op: NO_OP, departed: portray(inspector, op), note: 'fell further behind' }];
            const account = { ...accountOf(inspector, widening, names), roles };
            return () => account;
          },
        });
      }),
  },
});
