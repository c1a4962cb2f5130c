import type { Scope } from '../language/expression';
import { describeFailure, statusOf } from '../machine/expectations';
import { ExitStatus } from '../machine/exit-status';
import { joinScopes } from '../machine/scopes';
import { type Simulation, grouped } from '../machine/simulation';
import { summarize } from '../machine/summary';
import { CheckFailure } from '../pipeline/check-failure';
import { NO_RECORD } from '../pipeline/front-end/feed';
import { NO_OP, type Op } from '../pipeline/operations';
import { InputError } from '../trace/input-error';
import { Word } from '../trace/record';
import { joinHalves } from '../trace/words';
import { Breakpoints, type Hit } from './breakpoints';
import type { Code, Instance } from './code/code';
import { titled } from './explain/layout';
import { Inspector, counted } from './inspector';
import { createScopes } from './scope';
import { SourceStep, nextInstruction, nextLine } from './source-step';
import { type Role, type Stop, focusOn, siteOfRole } from './stop';
import { History } from './time/history';

/** `next` goes to the next source line or, from an instruction that has none, to the next retirement. */
export type Motion = 'continue' | 'cycle' | 'next' | 'instruction' | 'focus';

const STEPS_BETWEEN_LOOKS_AT_THE_TIME = 64;

/** How a run came out. */
export interface Outcome {
  readonly status: ExitStatus;
  /** Of a program that has exited. */
  readonly exitCode?: number;
  /** The summary, or the failure. */
  readonly report: string;
  readonly warnings: readonly string[];
}

/** Moves a simulation from one stop to the next. Stops fall between cycles. */
export class Debugger {
  readonly inspector: Inspector;
  readonly breakpoints: Breakpoints;
  readonly history: History;
  /** The latest one. */
  stop: Stop;
  outcome?: Outcome;
  private readonly scopeAt: ReturnType<typeof createScopes>;
  private motion: Motion = 'continue';
  private readonly sourceStep: SourceStep;
  /** The motion's stop, if it has come to one. */
  private arrival = (): Stop | undefined => undefined;

  constructor(
    readonly simulation: Simulation,
    readonly code: Code,
    justMyCode: boolean,
  ) {
    this.inspector = new Inspector(simulation, code);
    this.scopeAt = createScopes(this.inspector);
    this.breakpoints = new Breakpoints(
      this.inspector,
      this.scopeAt,
      justMyCode,
      () => this.history.isVisiting,
    );
    this.sourceStep = new SourceStep(this.inspector);
    this.history = new History(simulation.pipeline);
    this.stop = this.plainStop('entry');
  }

  /** Only `continue` shows the other events of the present cycle; a step leaves them behind. */
  begin(motion: Motion): void {
    this.motion = motion;
    if (!this.beginInProgramOrder(motion)) this.beginInTime(motion);
  }

  /** Of the machine, the input and its code. */
  warnings(): string[] {
    return [...(this.outcome?.warnings ?? this.simulation.warnings()), ...this.code.warnings];
  }

  /** Goes on with the motion for about so long. Returns the stop, if it came to one. */
  advance(milliseconds: number): Stop | undefined {
    try {
      const stop = this.runUntil(performance.now() + milliseconds);
      return stop && (this.stop = stop);
    } catch (error) {
      if (!(error instanceof CheckFailure || error instanceof InputError)) throw error;
      return (this.stop = this.failure(error));
    }
  }

  pause(): Stop {
    return (this.stop = this.plainStop('pause'));
  }

  /** The names at this stop, with one of its operations as the focus. */
  scope(role: Role | undefined): Scope {
    const scope = this.scopeAt(role?.op ?? NO_OP, this.stop.names, this.guestPosition(role));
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

  /** How the run came to its end. */
  ending(): string {
    const { guest, words } = this.code;
    if (guest?.exitCode !== undefined) return `Exit code ${guest.exitCode}`;
    return words.end;
  }

  /** Returns false for a motion that is not of this kind. */
  private beginInProgramOrder(motion: Motion): boolean {
    if (motion !== 'next' && motion !== 'instruction') return false;
    const { inspector, sourceStep, breakpoints } = this;
    const focus = this.stop.roles.at(0);
    const idle = focus ? undefined : this.idle();
    const site = focus ? siteOfRole(inspector, focus) : idle && this.code.locate(idle).site;
    const from = this.guestPosition(focus);
    if (from === undefined || (motion === 'next' && !site?.file)) return false;
    const { hits } = breakpoints;
    const goal = motion === 'next' ? nextLine(from, site) : nextInstruction(from);
    const hitAt = (at: number | undefined): Hit | undefined => hits.find(({ position }) => position === at);
    // Dispatch runs far ahead of the step, so a breakpoint's hit waits until the step has come to its instruction.
    breakpoints.keepHits(({ position = -1 }) => position > from);
    sourceStep.begin((instruction) => goal(instruction) || hitAt(instruction.position) !== undefined);
    this.arrival = () => {
      const event = hitAt(undefined);
      if (event) return breakpoints.take(event);
      const roles = sourceStep.arrival();
      if (!roles) return undefined;
      const hit = hitAt(this.guestPosition(roles[0]));
      if (!hit) return { ...this.plainStop('step'), roles };
      const stop = breakpoints.take(hit);
      return { ...stop, roles: roles.with(0, { ...roles[0], site: stop.roles[0].site }) };
    };
    return true;
  }

  private beginInTime(motion: Motion): void {
    const { inspector, breakpoints } = this;
    const { run } = inspector.pipeline.statistics;
    const { retired } = run;
    const focus = inspector.ops.storeOf(this.stop.roles[0]?.op ?? NO_OP);
    const age = inspector.ops.age[focus];
    const start = inspector.now;
    const hasLeft = (): boolean => !inspector.isInPipeline(focus, age);
    const hasRetired = (): boolean => run.retired > retired;
    const goals = {
      continue: () => false,
      cycle: () => inspector.now > start,
      next: hasRetired,
      instruction: hasRetired,
      focus: focus === NO_OP || hasLeft() ? hasRetired : hasLeft,
    };
    const hasArrived = goals[motion];
    this.sourceStep.forget();
    const { hits } = breakpoints;
    breakpoints.keepHits(() => motion === 'continue');
    this.arrival = () =>
      hits.length > 0 ? breakpoints.take(hits[0]) : hasArrived() ? this.plainStop('step') : undefined;
  }

  private runUntil(deadline: number): Stop | undefined {
    const { pipeline } = this.inspector;
    for (let steps = 1; ; steps++) {
      const stop = this.arrival();
      if (stop) return stop;
      if (pipeline.isFinished()) return this.end();
      if (steps % STEPS_BETWEEN_LOOKS_AT_THE_TIME === 0 && performance.now() > deadline) return undefined;
      this.history.step(this.motion === 'cycle' ? this.inspector.now + 1 : Infinity);
    }
  }

  private plainStop(reason: Stop['reason']): Stop {
    const { inspector } = this;
    const title = reason === 'entry' ? 'Before the first cycle' : `Cycle ${grouped(inspector.now)}`;
    return { reason, title, details: [], roles: focusOn(inspector, inspector.oldest()) };
  }

  private end(): Stop {
    const result = this.simulation.result();
    const failures = result.expectations.filter(({ passed }) => !passed).map(describeFailure);
    const details = [...summarize(result).split('\n'), ...failures];
    const status = statusOf(result.expectations);
    const exitCode = this.code.guest?.exitCode;
    this.outcome = { status, exitCode, report: details.join('\n'), warnings: result.warnings };
    const figures = [
      counted(result.instructions, 'instruction'),
      counted(result.cycles, 'cycle'),
      `IPC ${result.ipc.toFixed(2)}`,
      counted(result.violations, 'violation'),
      ...(failures.length > 0 ? [counted(failures.length, 'failed expectation')] : []),
    ];
    return { reason: 'end', title: `${this.ending()}: ${figures.join(', ')}`, details, roles: [] };
  }

  private failure(error: CheckFailure | InputError): Stop {
    const { inspector } = this;
    const isOurs = error instanceof CheckFailure;
    const status = isOurs ? ExitStatus.CheckFailure : ExitStatus.BadInput;
    this.outcome = { status, report: error.message, warnings: this.simulation.warnings() };
    const stop = (what: string, focus: Op, text = error.message): Stop => ({
      reason: 'failure',
      title: titled(inspector, what),
      details: [text],
      roles: focusOn(inspector, focus),
    });
    if (isOurs) return stop('Checker failure', error.op);
    // The instruction that faults never enters the pipeline, so the frame is that of `idle`.
    if (this.code.guest && !inspector.pipeline.isFinished())
      return stop('Fault in the program', NO_OP, error.reason);
    return stop('Bad input', inspector.oldest());
  }
}
