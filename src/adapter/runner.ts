import { type Debugger, type Motion, goesForward } from '../debugger/debugger';
import { counted } from '../debugger/inspector';
import type { Stop } from '../debugger/stop';
import type { Team } from '../debugger/team';
import { grouped } from '../machine/simulation';
import type { Emit } from './connection';
import type { LaunchSettings } from './launch-settings';
import type { ProgressReport, ProgressReports } from './progress-reports';
import { type StoppedBody, withoutLinks } from './protocol';
import { threadOf } from './threads';

/** The machine runs in slices, between which requests such as `pause` are heard. */
const SLICE_MS = 20;

const titleOf = (motion: Motion): string =>
  goesForward(motion) ? 'Simulating' : typeof motion === 'string' ? 'Going back' : 'Travelling';

function reasonOf({ reason, filter }: Stop): string {
  if (reason === 'data') return 'data breakpoint';
  if (reason === 'event') return filter ? 'exception' : 'function breakpoint';
  return reason === 'failure' ? 'exception' : reason;
}

/** Runs one launch, and tells the client when it stops or ends. */
export class Runner {
  state: 'unstarted' | 'running' | 'stopped' | 'over' = 'unstarted';
  private slice?: NodeJS.Immediate;
  private report?: ProgressReport;
  private toldSkips = 0;
  private readonly warned = new Set<string>();

  constructor(
    readonly team: Team,
    readonly settings: LaunchSettings,
    private readonly emit: Emit,
    private readonly progress: ProgressReports,
  ) {}

  start(): void {
    this.warn();
    if (this.settings.stopOnEntry && !this.settings.noDebug) this.announce(this.team.leader.stop);
    else this.move('continue', this.team.leader);
  }

  move(motion: Motion, machine: Debugger): void {
    if (this.team.outcome && goesForward(motion)) return this.finish();
    this.team.begin(motion, machine);
    // A client knows that its own steps move the machine, but not that other requests do.
    if (typeof motion !== 'string')
      this.emit('continued', { threadId: threadOf(this.team, machine), allThreadsContinued: true });
    this.report = this.progress.start(titleOf(motion), () => this.pause());
    this.state = 'running';
    this.runSlice();
  }

  pause(): void {
    if (this.state !== 'running') return;
    const stop = this.team.pause();
    if (!stop) return;
    this.halt();
    this.announce(stop);
  }

  finish(): void {
    const { outcome } = this.team;
    this.close();
    if (outcome) this.emit('exited', { exitCode: outcome.exitCode ?? outcome.status });
    this.emit('terminated');
  }

  close(): void {
    this.halt();
    this.state = 'over';
    for (const { code } of this.team.machines) code.close();
  }

  private halt(): void {
    clearImmediate(this.slice);
    this.report?.end();
  }

  private runSlice(): void {
    this.slice = setImmediate(() => {
      const { team } = this;
      const stop = team.advance(SLICE_MS);
      const log = team.takeLog();
      if (log.length > 0) this.emit('output', { category: 'console', output: `${log.join('\n')}\n` });
      if (stop) return this.arrive(stop);
      const { cycle, retired } = team.leader.history.present;
      this.report?.update(() => `cycle ${grouped(cycle)}, ${counted(retired, 'instruction')}`, team.share);
      this.runSlice();
    });
  }

  private arrive(stop: Stop): void {
    this.halt();
    const { outcome } = this.team;
    if (!outcome) return this.announce(stop);
    this.warn();
    this.tellOfSkips();
    this.emit('output', {
      category: stop.reason === 'end' ? 'console' : 'stderr',
      output: `${outcome.report}\n`,
    });
    const { noDebug, stopOnEnd } = this.settings;
    if (noDebug || (stop.reason === 'end' && !stopOnEnd)) this.finish();
    else this.announce(stop);
  }

  private announce(stop: Stop): void {
    this.state = 'stopped';
    this.warn();
    this.tellOfSkips();
    const { team } = this;
    const names = team.machines.flatMap((machine) => team.nameOf(machine) ?? []);
    const body: StoppedBody = {
      reason: reasonOf(stop),
      description: team.headline(),
      text: team.headline(),
      threadId: threadOf(team, team.leader),
      machines: names.length > 0 ? names : undefined,
      allThreadsStopped: true,
      hitBreakpointIds: stop.breakpoints?.slice(),
    };
    // Only an exception has a widget for the details.
    if (body.reason !== 'exception' && stop.reason !== 'end' && stop.details.length > 0) {
      this.emit('output', {
        category: 'console',
        output: `${team.explain(team.leader).join('\n')}\n`,
      });
    }
    this.emit('stopped', body);
  }

  private tellOfSkips(): void {
    const skipped = this.team.machines.reduce((sum, { breakpoints }) => sum + breakpoints.skipped, 0);
    if (skipped === this.toldSkips) return;
    this.toldSkips = skipped;
    const output = `Skipped ${counted(skipped, 'stop')} so far in code without line tables; "justMyCode": false stops there too.\n`;
    this.emit('output', { category: 'console', output });
  }

  private warn(): void {
    for (const warning of this.team.warnings()) {
      if (this.warned.has(warning)) continue;
      this.warned.add(warning);
      this.emit('output', { category: 'console', output: `warning: ${warning}\n` });
      // A mechanism's comes in the middle of a session, when the console is out of sight.
      if (this.team.machines.some(({ inspector }) => inspector.core.warnings.has(warning)))
        this.emit('output', { category: 'important', output: withoutLinks(warning) });
    }
  }
}
