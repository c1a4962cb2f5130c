import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger, Motion } from '../debugger/debugger';
import { counted } from '../debugger/inspector';
import type { Stop } from '../debugger/stop';
import type { LaunchSettings } from './launch';

export const THREAD_ID = 1;

/** The machine runs in slices, between which requests such as `pause` are heard. */
const SLICE_MS = 20;

export type Emit = (event: string, body?: object) => void;

function reasonOf({ reason, filter }: Stop): string {
  if (reason === 'event') return filter ? 'exception' : 'function breakpoint';
  return reason === 'failure' ? 'exception' : reason;
}

/** Runs one launch, and tells the client when it stops or ends. */
export class Runner {
  state: 'unstarted' | 'running' | 'stopped' | 'over' = 'unstarted';
  private slice?: NodeJS.Immediate;
  private toldSkips = 0;
  private readonly warned = new Set<string>();

  constructor(
    readonly target: Debugger,
    readonly settings: LaunchSettings,
    private readonly emit: Emit,
  ) {}

  start(): void {
    this.warn();
    if (this.settings.stopOnEntry && !this.settings.noDebug) this.announce(this.target.stop);
    else this.move('continue');
  }

  move(motion: Motion): void {
    if (this.target.outcome) return this.finish();
    this.target.begin(motion);
    this.state = 'running';
    this.runSlice();
  }

  pause(): void {
    if (this.state !== 'running') return;
    clearImmediate(this.slice);
    this.announce(this.target.pause());
  }

  finish(): void {
    const { outcome } = this.target;
    this.close();
    if (outcome) this.emit('exited', { exitCode: outcome.exitCode ?? outcome.status });
    this.emit('terminated');
  }

  close(): void {
    clearImmediate(this.slice);
    this.state = 'over';
    this.target.code.close();
  }

  private runSlice(): void {
    clearImmediate(this.slice);
    this.slice = setImmediate(() => {
      const stop = this.target.advance(SLICE_MS);
      if (stop) this.arrive(stop);
      else this.runSlice();
    });
  }

  private arrive(stop: Stop): void {
    const { outcome } = this.target;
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
    const body: DebugProtocol.StoppedEvent['body'] = {
      reason: reasonOf(stop),
      description: stop.title,
      text: stop.title,
      threadId: THREAD_ID,
      allThreadsStopped: true,
      hitBreakpointIds: stop.filter ? undefined : stop.breakpoints?.slice(),
    };
    // Only an exception has a widget for the details.
    if (body.reason !== 'exception' && stop.reason !== 'end' && stop.details.length > 0) {
      this.emit('output', { category: 'console', output: `${[stop.title, ...stop.details].join('\n')}\n` });
    }
    this.emit('stopped', body);
  }

  private tellOfSkips(): void {
    const { skipped } = this.target.breakpoints;
    if (skipped === this.toldSkips) return;
    this.toldSkips = skipped;
    const output = `Skipped ${counted(skipped, 'stop')} so far in code without line tables; "justMyCode": false stops there too.\n`;
    this.emit('output', { category: 'console', output });
  }

  private warn(): void {
    for (const warning of this.target.warnings()) {
      if (!this.warned.has(warning))
        this.emit('output', { category: 'console', output: `warning: ${warning}\n` });
      this.warned.add(warning);
    }
  }
}
