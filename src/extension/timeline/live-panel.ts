/** The timeline of the active debug session. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Disposable, Range, Uri, ViewColumn, type WebviewPanel, commands, debug, window } from 'vscode';
import type { Answer, Command, Question } from '../../webview/messages';
import { DEBUG_TYPE } from '../names';
import { notify, notifyOfError } from '../notifications';
import { uriOf } from '../session/sources';
import type { Stop } from '../session/stop';
import type { Stops } from '../session/stops';
import { type Backend, TimelineView } from './timeline-view';

const LIVE_PANEL = 'misspec.timeline';

class LivePanel implements Backend {
  private readonly view: TimelineView;
  /** The one that the page shows. Its questions are put to no other, whose rows may be of another run. */
  private stop: Stop | undefined;

  constructor(
    private readonly panel: WebviewPanel,
    extension: Uri,
    private readonly stops: Stops,
    private readonly runOf: (stop: Stop) => string,
  ) {
    this.view = new TimelineView(panel, extension, this);
    const follow = (): void => void this.follow();
    const subscriptions = Disposable.from(stops.onDidChange(follow), panel.onDidChangeViewState(follow));
    panel.onDidDispose(() => void subscriptions.dispose());
    follow();
  }

  async answer(question: Question): Promise<Answer | undefined> {
    if ('cycle' in question) return (await this.stop?.ask('misspec/timelineRowAt', question))?.row;
    return (await this.stop?.ask('misspec/timelineRows', question))?.rows;
  }

  obey(command: Command): void {
    const done = command.type === 'reveal' ? this.reveal(command.row) : this.travel(command);
    done.catch(({ message }: Error) => notifyOfError(message));
  }

  private async follow(): Promise<void> {
    const stop = this.stops.current;
    if (!stop) return this.showWhyNoStop();
    if (stop === this.stop || !this.panel.visible) return;
    try {
      const [overview, position] = await Promise.all([
        stop.ask('misspec/timelineOverview', {}),
        stop.ask('misspec/position', {}),
      ]);
      if (!overview || !position || stop === this.stop) return;
      this.stop = stop;
      const { cycle, rows } = position;
      this.view.showScene({ run: this.runOf(stop), overview, position: { cycle, rows } });
    } catch (error) {
      this.view.showStatus({ state: 'failed', text: (error as Error).message });
    }
  }

  private showWhyNoStop(): void {
    const text = this.stop ? 'The session has ended.' : 'Open a trace or a program, and press F5.';
    if (debug.activeDebugSession?.type !== DEBUG_TYPE) this.view.showStatus({ state: 'idle', text });
    else this.view.showStatus({ state: 'busy', text: 'The machine is running.' });
    // Coming back to the same stop, from another session, must take the status away.
    if (!this.stop?.isOver) this.stop = undefined;
  }

  private async reveal(row: number): Promise<void> {
    const location = (await this.stop?.ask('misspec/timelineLine', { row }))?.location;
    if (!location) return;
    const uri = uriOf(location.source);
    const showing = window.visibleTextEditors.find(
      ({ document }) => document.uri.toString() === uri.toString(),
    );
    const other = window.tabGroups.all.find(({ viewColumn }) => viewColumn !== this.panel.viewColumn);
    await window.showTextDocument(uri, {
      viewColumn: showing?.viewColumn ?? other?.viewColumn ?? ViewColumn.Beside,
      selection: new Range(location.line - 1, 0, location.line - 1, 0),
      preserveFocus: true,
      preview: true,
    });
  }

  private async travel({ row, cycle }: { row: number; cycle?: number }): Promise<void> {
    if (!this.stop || this.stop.isOver) return notify('The machine can travel only while it is stopped.');
    await this.stop.ask('misspec/goTo', cycle === undefined ? { row } : { row, cycle });
  }
}

export function registerLivePanel(extension: Uri, stops: Stops): Disposable[] {
  let panel: WebviewPanel | undefined;
  /** A restart keeps its session. */
  const restarts = new Map<string, number>();
  const runOf = ({ session }: Stop): string => `${session.id} ${restarts.get(session.id)}`;

  function show(): void {
    if (panel) return panel.reveal();
    panel = window.createWebviewPanel(LIVE_PANEL, 'Timeline', ViewColumn.Beside, {
      retainContextWhenHidden: true,
    });
    panel.iconPath = Uri.joinPath(extension, 'media/icon.svg');
    panel.onDidDispose(() => (panel = undefined));
    new LivePanel(panel, extension, stops, runOf);
  }

  return [
    commands.registerCommand('misspec.showTimeline', show),
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: ({ id }) => ({
        onDidSendMessage({ command, success }: Partial<DebugProtocol.Response>) {
          if (command === 'restart' && success) restarts.set(id, (restarts.get(id) ?? 0) + 1);
        },
        onWillStopSession: () => void restarts.delete(id),
      }),
    }),
    new Disposable(() => void panel?.dispose()),
  ];
}
