import type { Scope } from '../language/expression';
import { joinScopes } from '../machine/scopes';
import type { Simulation } from '../machine/simulation';
import { NO_RECORD } from '../pipeline/front-end/feed';
import { NO_OP } from '../pipeline/operations';
import { Word } from '../trace/record';
import { joinHalves } from '../trace/words';
import { Breakpoints } from './breakpoints/breakpoints';
import type { Code, Instance } from './code/code';
import { stopForError } from './endings';
import { Hotspots } from './hotspots';
import { Inspector } from './inspector';
import { backInProgramOrder, backToHit, backToRetirement, stepBackTo } from './motion/backward';
import { type Foothold, type StepKind, moveInTime, stepInProgramOrder } from './motion/forward';
import { type Destination, goTo } from './motion/go-to';
import type { Journey, Vehicle } from './motion/journey';
import { seekCycle } from './motion/seek';
import { SourceStep } from './motion/source-step';
import { Scopes } from './scope';
import { type Line, type Outcome, type Role, type Stop, plainStop, siteOfRole } from './stop';
import { Journal } from './tables/journal';
import { Hindsight } from './time/hindsight';
import { History, type HistoryLimits } from './time/history';

/** `back` undoes a step, and `reverse` runs back to a hit. */
export type Motion = StepKind | 'continue' | 'back' | 'reverse' | Destination;

export const goesForward = (motion: Motion): motion is StepKind | 'continue' =>
  typeof motion === 'string' && motion !== 'back' && motion !== 'reverse';

const LONGEST_TRAIL = 1000;

/** Moves a simulation from one stop to the next, in either direction. Stops fall between cycles. */
export class Debugger implements Vehicle {
  readonly inspector: Inspector;
  readonly scopes: Scopes;
  readonly breakpoints: Breakpoints;
  readonly hotspots: Hotspots;
  readonly sourceStep: SourceStep;
  readonly history: History;
  /** The latest one. */
  stop: Stop;
  /** How much of the present motion is done, from 0 to 1, where that is known. */
  share?: number;
  private readonly journal: Journal;
  private readonly hindsight: Hindsight;
  private journey?: Journey;
  /** Set while a motion is under way that is given up, rather than cut short, by a pause. */
  private returnToOrigin?: () => void;
  /** For each of the latest steps in a row, the way back to the stop that it left. */
  private trail: (() => Journey)[] = [];
  private lastStep: StepKind = 'cycle';

  constructor(
    readonly simulation: Simulation,
    readonly code: Code,
    { justMyCode = false, limits }: { justMyCode?: boolean; limits?: HistoryLimits } = {},
  ) {
    const inspector = (this.inspector = new Inspector(simulation, code));
    const scopes = (this.scopes = new Scopes(inspector));
    const journal = (this.journal = new Journal(inspector));
    const isAway = (): boolean => this.history.isVisiting;
    this.breakpoints = new Breakpoints({ inspector, scopes, journal, justMyCode, isAway });
    this.hotspots = new Hotspots(inspector);
    this.sourceStep = new SourceStep(inspector, isAway);
    this.history = new History(simulation.pipeline, limits);
    this.hindsight = new Hindsight(inspector, this.history, journal);
    this.stop = plainStop(inspector, 'entry');
  }

  /** Set at the last stop of a run. */
  get outcome(): Outcome | undefined {
    return this.stop.outcome;
  }

  /** Throws an InputError, and changes nothing, if there is no such destination. */
  begin(motion: Motion): void {
    this.journey = this.plan(motion);
    this.returnToOrigin = goesForward(motion) ? undefined : this.bookmark();
    this.share = undefined;
  }

  /** Goes on with the motion for about so long. Returns the stop, if it came to one. */
  advance(milliseconds: number): Stop | undefined {
    const deadline = performance.now() + milliseconds;
    try {
      do {
        const next = this.journey!.next();
        if (next.done) return this.arrive(next.value);
        this.share = next.value;
      } while (performance.now() < deadline);
      return undefined;
    } catch (error) {
      return this.arrive(stopForError(this.inspector, error));
    }
  }

  /** Travel that is given up ends where it began, since it has not looked at all that lies between. */
  pause(): Stop {
    const { returnToOrigin, stop } = this;
    this.journey?.return(stop);
    returnToOrigin?.();
    return this.arrive(returnToOrigin && stop.outcome ? stop : plainStop(this.inspector, 'pause'));
  }

  /** For whoever has moved the machine by journeys of their own. */
  placeAt(stop: Stop): void {
    this.trail = [];
    this.arrive(stop);
  }

  /** Gives the way to come back to the present at once. */
  bookmark(): () => void {
    const [returnThere, resume] = [this.history.bookmark(), this.pendingAtStop()];
    return () => (returnThere(), resume());
  }

  /** Some lines take a look into the past or the future, so this is for what is about to be read. */
  spellOut(lines: readonly Line[] = this.stop.details): string[] {
    return lines.flatMap((line) => (typeof line === 'string' ? line : (line(this.hindsight) ?? [])));
  }

  /** Of the machine, the input and its code. */
  warnings(): string[] {
    return [
      ...new Set([...(this.outcome?.warnings ?? []), ...this.simulation.warnings(), ...this.code.warnings]),
    ];
  }

  /** The names at this stop, with one of its operations as the focus. */
  scope(role: Role | undefined): Scope {
    const scope = this.scopes.at(role?.op ?? NO_OP, this.stop.names, this.guestPosition(role));
    return role?.departed ? joinScopes(role.departed.scope, scope) : scope;
  }

  /** Where a frame's registers and memory are to be had. */
  guestPosition(role: Role | undefined): number | undefined {
    return role?.departed?.position ?? this.inspector.guestPosition(role?.op ?? NO_OP);
  }

  /** What stands in for the focus at a stop that has none: what fetch reads next, or else what it read last. */
  idle(): Instance | undefined {
    const { inspector, code } = this;
    const { feed, core, statistics } = inspector.pipeline;
    const at = this.stop.reason === 'end' || (this.outcome && !code.guest) ? NO_RECORD : feed.peek();
    if (at !== NO_RECORD) {
      const words = feed.words();
      const pc = joinHalves(words[at + Word.PcLow], words[at + Word.PcHigh]);
      const next = { position: feed.position(), line: words[at + Word.Line], pc };
      if (code.locate(next).site) return next;
    }
    const last = inspector.oldest() === NO_OP ? undefined : inspector.inFlight().at(-1);
    if (last === undefined && statistics.run.retired === 0) return undefined;
    return inspector.instance(last ?? core.rob.at(core.rob.ends.head - 1));
  }

  private arrive(stop: Stop): Stop {
    this.journey = this.returnToOrigin = undefined;
    return (this.stop = stop);
  }

  private plan(motion: Motion): Journey {
    if (motion === 'back') return this.trail.pop()?.() ?? this.stepBackBlindly();
    if (motion === 'continue' || !goesForward(motion)) {
      const journey =
        motion === 'continue'
          ? moveInTime(this, motion, this.stop)
          : motion === 'reverse'
            ? backToHit(this, this.stop)
            : goTo(this, this.journal, motion, this.stop);
      this.trail = [];
      return journey;
    }
    this.lastStep = motion;
    this.trail = [...this.trail.slice(1 - LONGEST_TRAIL), this.wayBack()];
    const foothold = this.foothold(motion);
    return foothold ? stepInProgramOrder(this, foothold) : moveInTime(this, motion, this.stop);
  }

  /** With no step to undo, it goes back by the kind of step last used. */
  private stepBackBlindly(): Journey {
    if (this.lastStep === 'cycle') return stepBackTo(this, Math.max(this.inspector.now - 1, 0));
    const foothold = this.foothold(this.lastStep);
    return foothold ? backInProgramOrder(this, foothold) : backToRetirement(this);
  }

  /** None for a step that goes by time, and not by program order. */
  private foothold(kind: StepKind): Foothold | undefined {
    if (kind !== 'next' && kind !== 'instruction') return undefined;
    const focus = this.stop.roles.at(0);
    const idle = focus ? undefined : this.idle();
    const site = focus ? siteOfRole(this.inspector, focus) : idle && this.code.locate(idle).site;
    const position = this.guestPosition(focus);
    if (position === undefined || (kind === 'next' && !site?.file)) return undefined;
    return { position, line: kind === 'next' ? site : undefined };
  }

  /** A stop names operations by their numbers, which are the same whenever the run is at its cycle. */
  private wayBack(): () => Journey {
    const { stop } = this;
    const cycle = this.inspector.now;
    const resume = this.pendingAtStop();
    const seek = (): Journey<void> => seekCycle(this, cycle);
    return function* () {
      yield* seek();
      resume();
      return stop.reason === 'pause' || stop.reason === 'goto' ? { ...stop, reason: 'step' } : stop;
    };
  }

  /** Gives the way to put back what the next motion would start from. */
  private pendingAtStop(): () => void {
    const { breakpoints, sourceStep } = this;
    const [hits, retired] = [[...breakpoints.hits], [...sourceStep.retired]];
    return () => {
      sourceStep.forget();
      breakpoints.hits = hits;
      sourceStep.retired = retired;
    };
  }
}
