import type { Scope } from '../language/expression';
import { describeFailure } from '../machine/expectations';
import { ExitStatus } from '../machine/exit-status';
import { joinScopes } from '../machine/scopes';
import { type Simulation, grouped } from '../machine/simulation';
import { summarize } from '../machine/summary';
import { CheckFailure } from '../pipeline/check-failure';
import { NO_RECORD } from '../pipeline/front-end/feed';
import { NO_OP } from '../pipeline/operations';
import { InputError } from '../trace/input-error';
import { Word } from '../trace/record';
import type { Trace } from '../trace/trace';
import { Breakpoints } from './breakpoints';
import { titled } from './explain/layout';
import { Inspector, counted } from './inspector';
import { createScopes } from './scope';
import { type Site, siteAt } from './site';
import { type Role, type Stop, focusOn } from './stop';

export type Motion = 'continue' | 'cycle' | 'retirement' | 'focus';

const STEPS_BETWEEN_LOOKS_AT_THE_TIME = 64;

/** How a run came out. */
export interface Outcome {
  readonly status: ExitStatus;
  /** The summary, or the failure. */
  readonly report: string;
  readonly warnings: readonly string[];
}

/** Moves a simulation from one stop to the next. Stops fall between cycles. */
export class Debugger {
  readonly inspector: Inspector;
  readonly breakpoints: Breakpoints;
  /** The latest one. */
  stop: Stop;
  outcome?: Outcome;
  private readonly scopeAt: ReturnType<typeof createScopes>;
  private motion: Motion = 'continue';
  private hasArrived = (): boolean => false;

  constructor(readonly simulation: Simulation) {
    this.inspector = new Inspector(simulation);
    this.scopeAt = createScopes(this.inspector);
    this.breakpoints = new Breakpoints(this.inspector, this.scopeAt);
    this.stop = this.plainStop('entry');
  }

  /** Only `continue` shows the other hits of the present cycle; a step leaves them behind. */
  begin(motion: Motion): void {
    const { inspector } = this;
    const { run } = inspector.pipeline.statistics;
    const { retired } = run;
    const focus = inspector.ops.storeOf(this.stop.roles[0]?.op ?? NO_OP);
    const age = inspector.ops.age.get(focus);
    const hasRetired = (): boolean => run.retired > retired;
    const goals = {
      continue: () => false,
      cycle: () => true,
      retirement: hasRetired,
      focus: focus === NO_OP ? hasRetired : () => !inspector.isInPipeline(focus, age),
    };
    this.motion = motion;
    this.hasArrived = goals[motion];
    if (motion !== 'continue') this.breakpoints.hits.length = 0;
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
    const scope = this.scopeAt(role?.op ?? NO_OP, this.stop.names);
    return role?.departed ? joinScopes(role.departed.scope, scope) : scope;
  }

  /** Where to point while nothing is in flight: at what fetch reads next, or else at what retired last. */
  idleSite(): Site | undefined {
    const { feed, core, statistics } = this.inspector.pipeline;
    const at = this.outcome ? NO_RECORD : feed.peek();
    if (at !== NO_RECORD)
      return siteAt(this.simulation.input as Trace, feed.position(), feed.words()[at + Word.Line]);
    return statistics.run.retired > 0 ? this.inspector.site(core.rob.at(core.rob.ends.head - 1)) : undefined;
  }

  private runUntil(deadline: number): Stop | undefined {
    const { pipeline } = this.inspector;
    const { hits } = this.breakpoints;
    for (let steps = 1; hits.length === 0; steps++) {
      if (pipeline.isFinished()) return this.end();
      if (steps % STEPS_BETWEEN_LOOKS_AT_THE_TIME === 0 && performance.now() > deadline) return undefined;
      pipeline.step(this.motion === 'cycle' ? this.inspector.now + 1 : Infinity);
      if (hits.length === 0 && this.hasArrived()) return this.plainStop('step');
    }
    return hits.shift()!();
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
    const status = failures.length > 0 ? ExitStatus.FailedExpectation : ExitStatus.Success;
    this.outcome = { status, report: details.join('\n'), warnings: result.warnings };
    const figures = [
      counted(result.instructions, 'instruction'),
      counted(result.cycles, 'cycle'),
      `IPC ${result.ipc.toFixed(2)}`,
      counted(result.violations, 'violation'),
      ...(failures.length > 0 ? [counted(failures.length, 'failed expectation')] : []),
    ];
    return { reason: 'end', title: `End of the trace: ${figures.join(', ')}`, details, roles: [] };
  }

  private failure(error: CheckFailure | InputError): Stop {
    const { inspector } = this;
    const isOurs = error instanceof CheckFailure;
    const status = isOurs ? ExitStatus.CheckFailure : ExitStatus.BadInput;
    this.outcome = { status, report: error.message, warnings: this.simulation.warnings() };
    return {
      reason: 'failure',
      title: titled(inspector, isOurs ? 'Checker failure' : 'Bad input'),
      details: [error.message],
      roles: focusOn(inspector, isOurs ? error.op : inspector.oldest()),
    };
  }
}
