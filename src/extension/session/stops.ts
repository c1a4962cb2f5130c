import type { DebugProtocol } from '@vscode/debugprotocol';
import {
  type DebugAdapterTracker,
  type DebugSession,
  type DebugStackFrame,
  type DebugThread,
  Disposable,
  EventEmitter,
  debug,
} from 'vscode';
import type { StoppedBody } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../names';
import { Stop } from './stop';

const RESUMING_REQUESTS = new Set([
  'continue',
  'next',
  'stepIn',
  'stepOut',
  'stepBack',
  'reverseContinue',
  'restart',
  'terminate',
  'disconnect',
]);

export const isLockstep = ({ configuration }: DebugSession): boolean => configuration.compare !== undefined;

/** A stop for each machine. `focus` is that of the thread chosen in the Call Stack view. */
interface Halt {
  readonly stops: readonly Stop[];
  focus: Stop;
}

/** Follows each session's messages, to know where the active one is stopped. */
export class Stops implements Disposable {
  private readonly bySession = new Map<string, Halt>();
  private readonly changed = new EventEmitter<void>();
  /** The active session stopped, resumed or ended, or another session or thread became active. */
  readonly onDidChange = this.changed.event;
  private readonly subscriptions = Disposable.from(
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
    debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    debug.onDidChangeActiveStackItem((item) => this.follow(item)),
    this.changed,
  );

  get current(): Stop | undefined {
    return this.active?.focus;
  }

  /** Of each machine of the active session, if that is stopped. */
  get all(): readonly Stop[] {
    return this.active?.stops ?? [];
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private get active(): Halt | undefined {
    return debug.activeDebugSession && this.bySession.get(debug.activeDebugSession.id);
  }

  private track(session: DebugSession): DebugAdapterTracker {
    let last: StoppedBody = { reason: '' };
    const halt = (): void => {
      const { machines = [undefined], threadId = 1 } = last;
      const stops = machines.map((name, index) => new Stop(session, index + 1, name));
      this.replace(session, { stops, focus: stops[threadId - 1] });
    };
    const resume = (): void => this.replace(session, undefined);
    /** The request that ended the last stop. If it is refused, the machine has not moved. */
    let resumedBy: number | undefined;
    return {
      onWillReceiveMessage: ({ command, seq }: DebugProtocol.Request) => {
        if (!RESUMING_REQUESTS.has(command) || !this.bySession.has(session.id)) return;
        resumedBy = seq;
        resume();
      },
      onDidSendMessage: (message: Partial<DebugProtocol.Event & DebugProtocol.Response>) => {
        if (message.event === 'stopped') last = message.body as StoppedBody;
        if (message.event === 'stopped') halt();
        else if (message.event === 'continued' || message.event === 'terminated') resume();
        else if (message.success === false && message.request_seq === resumedBy) halt();
      },
      onWillStopSession: resume,
      onExit: resume,
    };
  }

  private replace({ id }: DebugSession, halt: Halt | undefined): void {
    const last = this.bySession.get(id);
    for (const stop of last?.stops ?? []) stop.isOver = true;
    if (halt) this.bySession.set(id, halt);
    else this.bySession.delete(id);
    if (last !== halt && id === debug.activeDebugSession?.id) this.changed.fire();
  }

  private follow(item: DebugThread | DebugStackFrame | undefined): void {
    const halt = item && this.bySession.get(item.session.id);
    const stop = halt?.stops.find(({ threadId }) => threadId === item!.threadId);
    if (!halt || !stop || stop === halt.focus) return;
    halt.focus = stop;
    this.changed.fire();
  }
}
