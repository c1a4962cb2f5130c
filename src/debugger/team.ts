import type { Breakpoint } from './breakpoints/breakpoint';
import type { Debugger, Motion } from './debugger';
import type { Outcome, Stop } from './stop';

/** The machines of a session: one, or two in lockstep. All stop together, and one of them has caused the stop. */
export interface Team {
  readonly machines: readonly Debugger[];
  readonly leader: Debugger;
  /** Set at the last stop of a run. */
  readonly outcome: Outcome | undefined;
  /** How much of the present motion is done, from 0 to 1, where that is known. */
  readonly share: number | undefined;
  /** What sets a machine apart from the other. A lone one has no name. */
  nameOf(machine: Debugger): string | undefined;
  /** Replaces all breakpoints. Each machine is given those that make sense on it. */
  arm(breakpoints: (machine: Debugger) => readonly Breakpoint[]): void;
  /** A step or a travel is that machine's. Throws an InputError, and changes nothing, if there is no such destination. */
  begin(motion: Motion, machine: Debugger): void;
  /** Goes on with the motion for about so long. Returns the leader's stop, if it came to one. */
  advance(milliseconds: number): Stop | undefined;
  /** Returns nothing if the machines must still come together, which `advance` then does. */
  pause(): Stop | undefined;
  /** The stop in one line. */
  headline(): string;
  /** The stop in full, from that machine's side. */
  explain(machine: Debugger): string[];
  /** What logpoints have said since the last call. */
  takeLog(): string[];
  warnings(): string[];
}

export const soloTeam = (machine: Debugger): Team => ({
  machines: [machine],
  leader: machine,
  get outcome() {
    return machine.outcome;
  },
  get share() {
    return machine.share;
  },
  nameOf: () => undefined,
  arm: (breakpoints) => machine.breakpoints.arm(breakpoints(machine)),
  begin: (motion) => machine.begin(motion),
  advance: (milliseconds) => machine.advance(milliseconds),
  pause: () => machine.pause(),
  headline: () => machine.stop.title,
  explain: () => [machine.stop.title, ...machine.spellOut()],
  takeLog: () => machine.breakpoints.log.splice(0),
  warnings: () => machine.warnings(),
});
