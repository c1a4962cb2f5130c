import type { DebugProtocol } from '@vscode/debugprotocol';
import { Disposable, Uri, ViewColumn, commands, debug, window } from 'vscode';
import { DEBUG_TYPE } from '../names';
import { type Stops, isLockstep } from '../session/stops';
import { LivePanel, type Surroundings } from './live-panel';

const LIVE_PANEL = 'misspec.timeline';

/** A timeline for each machine of the active session, side by side. */
export function registerLivePanels(extension: Uri, stops: Stops): Disposable[] {
  const panels = new Map<number, LivePanel>();
  /** A restart keeps its session. */
  const restarts = new Map<string, number>();
  const around: Surroundings = {
    extension,
    stops,
    runOf: ({ session }) => `${session.id} ${restarts.get(session.id)}`,
    // A failure to read rows shows in the page itself.
    onFraming: (machine, framing) =>
      void panels
        .get(1 - machine)
        ?.frame(framing)
        .catch(() => {}),
  };

  function open(machine: number, column: ViewColumn): void {
    if (panels.has(machine)) return panels.get(machine)!.panel.reveal();
    const panel = window.createWebviewPanel(LIVE_PANEL, 'Timeline', column, {
      retainContextWhenHidden: true,
    });
    panel.iconPath = Uri.joinPath(extension, 'media/icon.svg');
    panel.onDidDispose(() => panels.delete(machine));
    panels.set(machine, new LivePanel(panel, machine, around));
  }

  async function show(): Promise<void> {
    open(0, ViewColumn.Beside);
    // In a browser, two pages that load at once compete for one service worker, and the loser stays blank.
    await panels.get(0)!.view.loaded;
    const column = panels.get(0)?.panel.viewColumn;
    if (column && debug.activeDebugSession && isLockstep(debug.activeDebugSession)) open(1, column + 1);
  }

  return [
    commands.registerCommand('misspec.showTimeline', show),
    stops.onDidChange(() => {
      if (stops.all.length === 1) panels.get(1)?.panel.dispose();
    }),
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: ({ id }) => ({
        onDidSendMessage({ command, success }: Partial<DebugProtocol.Response>) {
          if (command === 'restart' && success) restarts.set(id, (restarts.get(id) ?? 0) + 1);
        },
        onWillStopSession: () => void restarts.delete(id),
      }),
    }),
    new Disposable(() => panels.forEach(({ panel }) => void panel.dispose())),
  ];
}
