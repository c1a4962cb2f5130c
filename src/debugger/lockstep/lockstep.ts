import { type Simulation, grouped } from '../../machine/simulation';
import type { Breakpoint } from '../breakpoints/breakpoint';
import { type Debugger, type Motion, goesForward } from '../debugger';
import { stopForError } from '../endings';
import { counted } from '../inspector';
import type { Journey } from '../motion/journey';
import { type Outcome, type Stop, plainStop } from '../stop';
import type { Team } from '../team';
import { align } from './align';
import { Gaps } from './gaps';
import { Ledger } from './ledger';
import { namesOf } from './names';
import { type Arrival, type Pair, retiredBy, toNextHit, toPreviousHit } from './search';
import { noteSlips } from './slips';
import { divergenceBreakpoints, gapBreakpoint, unlessShared } from './stops';

const SLICE_MS = 5;

/** Two machines on one input. Each keeps its own time; at a stop, the follower is brought to the leader's instruction. */
export class Lockstep implements Team, Pair {
  readonly machines: readonly Debugger[];
  leader: Debugger;
  share: number | undefined;
  gaps: Gaps[] = [];
  readonly log: string[] = [];
  private readonly names: readonly string[] | undefined;
  private readonly ledgers: readonly Ledger[];
  private readonly gapsByLimit = new Map<number, Gaps>();
  private journey?: Journey;
  /** Ends a motion forward where it is. Once the leader has stopped, there is nothing to cut short. */
  private cutShort?: () => Arrival;
  /** Travel that is given up ends where it began. */
  private returnToOrigin?: () => Stop;

  /** `debug` makes each machine's debugger, once the state that a comparison needs has been declared. */
  constructor(
    simulations: readonly Simulation[],
    debug: (simulation: Simulation) => Debugger,
    stretch?: number,
  ) {
    const slips = simulations.map(({ pipeline }) => noteSlips(pipeline.core));
    this.machines = simulations.map(debug);
    this.leader = this.machines[0];
    this.ledgers = this.machines.map((machine, index) => new Ledger(machine, slips[index], stretch));
    this.names = namesOf(simulations[0].machine, simulations[1].machine);
  }

  get follower(): Debugger {
    return this.otherThan(this.leader);
  }

  /** A trace's `expect` lines speak of the first machine, so the second sets the status only by a failure. */
  get outcome(): Outcome | undefined {
    const { leader, machines } = this;
    const reportOf = (machine: Debugger): string => `${this.nameOf(machine)}: ${machine.outcome!.report}`;
    if (leader.stop.reason !== 'end')
      return leader.outcome && { ...leader.outcome, report: reportOf(leader) };
    const deciding = machines.find(({ stop }) => stop.reason === 'failure') ?? machines[0];
    return { ...deciding.outcome!, report: [...machines.map(reportOf), this.headline()].join('\n\n') };
  }

  nameOf(machine: Debugger): string {
    return (this.names ?? ['first', 'second'])[this.machines.indexOf(machine)];
  }

  /** Both machines run the same instructions, so a breakpoint on one of those stops only the first. */
  arm(breakpoints: (machine: Debugger) => readonly Breakpoint[]): void {
    const [first, second] = this.machines.map(breakpoints);
    const isOnFirst = ({ id, trigger }: Breakpoint): boolean =>
      'stage' in trigger && first.some((other) => other.id === id);
    this.gaps = [];
    [first, second.filter((one) => !isOnFirst(one))].forEach((asked, index) =>
      this.machines[index].breakpoints.arm(asked.flatMap((one) => this.forMachine(index, one))),
    );
  }

  begin(motion: Motion, machine: Debugger): void {
    const isJoint = motion === 'continue' || motion === 'reverse';
    const returnToOrigin = goesForward(motion) ? undefined : this.bookmark();
    if (!isJoint) machine.begin(motion);
    const search = motion === 'continue' ? toNextHit : toPreviousHit;
    this.journey = this.meetAfter(isJoint ? search(this) : this.moveAlone(machine));
    this.share = undefined;
    this.returnToOrigin = returnToOrigin;
    this.cutShort = () => {
      if (!isJoint) return { machine, stop: machine.pause() };
      const [behind] = this.machines.toSorted((one, other) => retiredBy(one) - retiredBy(other));
      return { machine: behind, stop: plainStop(behind.inspector, 'pause') };
    };
  }

  advance(milliseconds: number): Stop | undefined {
    const deadline = performance.now() + milliseconds;
    do {
      const next = this.journey!.next();
      if (next.done) return next.value;
      this.share = next.value;
    } while (performance.now() < deadline);
    return undefined;
  }

  pause(): Stop | undefined {
    const { cutShort, returnToOrigin } = this;
    if (returnToOrigin || cutShort) this.journey!.return(this.leader.stop);
    if (returnToOrigin) return returnToOrigin();
    if (cutShort) this.journey = this.meet(cutShort());
    this.cutShort = undefined;
    return undefined;
  }

  headline(): string {
    const { leader, follower, machines } = this;
    const { reason, filter, title } = leader.stop;
    if (reason === 'entry') return title;
    if (reason !== 'end') return `${filter === 'divergence' ? 'Only ' : ''}${this.nameOf(leader)}: ${title}`;
    if (follower.stop.reason !== 'end') return `${this.nameOf(follower)}: ${follower.stop.title}`;
    const cyclesOf = ({ inspector }: Debugger): number => inspector.pipeline.statistics.counts().cycles;
    const [fast, slow] = machines.toSorted((one, other) => cyclesOf(one) - cyclesOf(other));
    if (cyclesOf(fast) === cyclesOf(slow)) return `Both machines take ${counted(cyclesOf(fast), 'cycle')}`;
    const ratio = (cyclesOf(slow) / cyclesOf(fast)).toFixed(3);
    const cycles = `${grouped(cyclesOf(fast))} against ${counted(cyclesOf(slow), 'cycle')}`;
    return `${this.nameOf(fast)} is ${ratio} times as fast as ${this.nameOf(slow)}: ${cycles}`;
  }

  explain(machine: Debugger): string[] {
    const sides = [machine, this.otherThan(machine)].filter(
      (side) => side === machine || side.stop.details.length > 0,
    );
    return sides.flatMap((side, index) => [
      ...(index > 0 ? [''] : []),
      `${this.nameOf(side)}: ${side.stop.title}`,
      ...side.spellOut(),
    ]);
  }

  takeLog(): string[] {
    return this.log.splice(0);
  }

  warnings(): string[] {
    const [first, second] = this.machines.map((machine) => machine.warnings());
    const same = this.names ? [] : ['"compare" changes nothing, so the two machines are the same.'];
    return [...new Set([...same, ...first, ...second])];
  }

  private otherThan(machine: Debugger): Debugger {
    return this.machines[1 - this.machines.indexOf(machine)];
  }

  private forMachine(index: number, asked: Breakpoint): Breakpoint[] {
    const { trigger } = asked;
    const machine = this.machines[index];
    if ('divergence' in trigger) return divergenceBreakpoints(machine, asked, this.ledgers[1 - index]);
    if (!('gap' in trigger)) return [index === 0 ? asked : unlessShared(machine, asked, this.ledgers[0])];
    const gaps = this.gapsByLimit.get(trigger.gap) ?? new Gaps(this.ledgers, trigger.gap);
    this.gapsByLimit.set(trigger.gap, gaps);
    this.gaps.push(gaps);
    const names = this.machines.map((one) => this.nameOf(one));
    return [gapBreakpoint(machine, asked, { gaps, machine: index, names })];
  }

  private bookmark(): () => Stop {
    const { leader, machines } = this;
    const origins = machines.map((machine) => ({ machine, stop: machine.stop, goHome: machine.bookmark() }));
    return () => {
      for (const { machine, stop, goHome } of origins) {
        machine.pause();
        goHome();
        machine.placeAt(machine !== leader || stop.outcome ? stop : plainStop(machine.inspector, 'pause'));
      }
      return (this.leader = leader).stop;
    };
  }

  private *moveAlone(machine: Debugger): Journey<Arrival> {
    for (;;) {
      const stop = machine.advance(SLICE_MS);
      this.log.push(...machine.breakpoints.log.splice(0));
      if (stop) return { machine, stop };
      yield machine.share;
    }
  }

  private *meetAfter(motion: Journey<Arrival>): Journey {
    return yield* this.meet(yield* motion);
  }

  private *meet({ machine, stop }: Arrival): Journey {
    this.cutShort = undefined;
    // One that has moved by itself keeps the way back from its steps.
    if (machine.stop !== stop) machine.placeAt(stop);
    this.leader = machine;
    const { follower } = this;
    follower.breakpoints.log.length = 0;
    try {
      follower.placeAt(yield* align(follower, machine));
    } catch (error) {
      follower.placeAt(stopForError(follower.inspector, error));
    }
    return stop;
  }
}
