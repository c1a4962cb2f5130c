import { type Disposable, Range, commands, debug, window } from 'vscode';
import type { SourceLine, ViewId } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../names';
import { uriOf } from '../session/sources';
import type { Stops } from '../session/stops';
import { MachineView } from './machine-view';
import { REVEAL_COMMAND, rowDecorations } from './row-item';

const VIEWS: ViewId[] = ['pipeline', 'queues', 'predictors', 'statistics', 'hotspots'];

async function revealLine({ source, line }: SourceLine): Promise<void> {
  const selection = new Range(line - 1, 0, line - 1, 0);
  await window.showTextDocument(uriOf(source), { selection, preserveFocus: true, preview: true });
}

/** The views open when a session starts. They outlast it, since VS Code would start a terminal in their place. */
function showForSessions(): Disposable {
  return debug.onDidChangeActiveDebugSession(async (session) => {
    if (session?.type !== DEBUG_TYPE) return;
    await commands.executeCommand('setContext', 'misspec.hasDebugged', true);
    if (!session.configuration.noDebug)
      await commands.executeCommand('misspec.queues.focus', { preserveFocus: true });
  });
}

/** The views hide the Debug Console, so it comes forward when a program that has printed something ends. */
function showOutputAtTheEnd(): Disposable {
  return debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker() {
      let hasPrinted = false;
      return {
        onDidSendMessage({ event, body }: { event?: string; body?: { category?: string; reason?: string } }) {
          hasPrinted ||= event === 'output' && ['stdout', 'stderr'].includes(body?.category ?? '');
          if (hasPrinted && event === 'stopped' && body?.reason === 'end')
            void commands.executeCommand('workbench.panel.repl.view.focus', { preserveFocus: true });
        },
      };
    },
  });
}

export function registerViews(stops: Stops): Disposable[] {
  return [
    ...VIEWS.map((id) => new MachineView(id, stops)),
    window.registerFileDecorationProvider(rowDecorations),
    commands.registerCommand(REVEAL_COMMAND, revealLine),
    showForSessions(),
    showOutputAtTheEnd(),
  ];
}
