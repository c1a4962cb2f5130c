import type { DebugProtocol } from '@vscode/debugprotocol';
import { type DebugAdapterTracker, type DebugSession, Disposable, EventEmitter, debug } from 'vscode';
import { DEBUG_TYPE } from '../names';
import type { Launch } from './choice';
import type { Chosen } from './chosen';
import type { PluginListings } from './plugin-listings';
import { type Survey, survey } from './survey';

export interface Running {
  readonly session: DebugSession;
  readonly launch: Launch;
  /** As things were at the launch. */
  readonly survey: Promise<Survey>;
}

/** Knows the machine of each session, and gives a restart the newest choice. */
export class SessionMachines implements Disposable {
  private readonly bySession = new Map<string, Running>();
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions = Disposable.from(
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
    debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    debug.onDidTerminateDebugSession(({ id }) => this.bySession.delete(id) && this.changed.fire()),
    this.changed,
  );

  constructor(
    private readonly chosen: Chosen,
    private readonly listings: PluginListings,
  ) {}

  get current(): Running | undefined {
    return debug.activeDebugSession && this.bySession.get(debug.activeDebugSession.id);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private track(session: DebugSession): DebugAdapterTracker {
    let asked: { seq: number; launch: Launch } | undefined;
    return {
      onWillReceiveMessage: (request: DebugProtocol.Request) => {
        const { command, seq } = request;
        if (command === 'launch') asked = { seq, launch: request.arguments as Launch };
        if (command !== 'restart') return;
        // VS Code does not resolve an unchanged configuration again, so the request is amended on its way.
        const given = (request.arguments as { arguments?: Launch } | undefined)?.arguments;
        asked = {
          seq,
          launch: this.chosen.applyTo(given ?? (session.configuration as Launch), session.workspaceFolder),
        };
        request.arguments = { arguments: asked.launch };
      },
      onDidSendMessage: ({ request_seq, success }: Partial<DebugProtocol.Response>) => {
        // A restart that fails leaves the old run as it was.
        if (!asked || request_seq !== asked.seq || !success) return;
        const { launch } = asked;
        this.bySession.set(session.id, { session, launch, survey: survey(launch, this.listings) });
        this.changed.fire();
      },
    };
  }
}
