import type { DebugProtocol } from '@vscode/debugprotocol';
import { type DebugAdapterTracker, type DebugSession, Disposable, EventEmitter, debug } from 'vscode';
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

/** Follows each session's messages, to know where the active one is stopped. */
export class Stops implements Disposable {
  private readonly bySession = new Map<string, Stop>();
  private readonly changed = new EventEmitter<void>();
  /** The active session stopped, resumed or ended, or another became active. */
  readonly onDidChange = this.changed.event;
  private readonly subscriptions = Disposable.from(
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
    debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    this.changed,
  );

  get current(): Stop | undefined {
    return debug.activeDebugSession && this.bySession.get(debug.activeDebugSession.id);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private track(session: DebugSession): DebugAdapterTracker {
    const halt = (): void => this.replace(session, new Stop(session));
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
        if (message.event === 'stopped') halt();
        else if (message.event === 'continued' || message.event === 'terminated') resume();
        else if (message.success === false && message.request_seq === resumedBy) halt();
      },
      onWillStopSession: resume,
      onExit: resume,
    };
  }

  private replace({ id }: DebugSession, stop: Stop | undefined): void {
    const last = this.bySession.get(id);
    if (last) last.isOver = true;
    if (stop) this.bySession.set(id, stop);
    else this.bySession.delete(id);
    if (last !== stop && id === debug.activeDebugSession?.id) this.changed.fire();
  }
}
