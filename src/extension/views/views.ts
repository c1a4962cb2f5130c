import { type Disposable, Range, commands, debug, window } from 'vscode';
import type { SourceLine, ViewId } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../names';
import { uriOf } from '../session/sources';
import { type Stops, isLockstep } from '../session/stops';
import { MachineView } from './machine-view';
import { REVEAL_COMMAND, rowDecorations } from './row-item';

/** A lone machine has a tree for each. In lockstep each machine has one tree, and both show the same one of these. */
const TITLES = {
  pipeline: 'Pipeline',
  queues: 'Load/Store Queue',
  predictors: 'Predictors',
  hotspots: 'Hotspots',
} as const satisfies Partial<Record<ViewId, string>>;
type Part = keyof typeof TITLES;
const PARTS = Object.keys(TITLES) as Part[];

async function revealLine({ source, line }: SourceLine): Promise<void> {
  const selection = new Range(line - 1, 0, line - 1, 0);
  await window.showTextDocument(uriOf(source), { selection, preserveFocus: true, preview: true });
}

/** The views open when a session starts. They outlast it, since VS Code would start a terminal in their place. */
function showForSessions(): Disposable {
  return debug.onDidChangeActiveDebugSession(async (session) => {
    if (session?.type !== DEBUG_TYPE) return;
    await commands.executeCommand('setContext', 'misspec.views', isLockstep(session) ? 'pair' : 'one');
    if (session.configuration.noDebug) return;
    await commands.executeCommand(`misspec.${isLockstep(session) ? 'first' : 'queues'}.focus`, {
      preserveFocus: true,
    });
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

function registerPair(stops: Stops): Disposable[] {
  let view: Part = 'queues';
  const trees = ['first', 'second'].map(
    (id, machine) =>
      new MachineView(id, stops, (session) =>
        isLockstep(session) ? { view, machine, title: TITLES[view] } : undefined,
      ),
  );
  const switches = PARTS.map((part) =>
    commands.registerCommand(`misspec.sideBySide.${part}`, () => {
      view = part;
      for (const tree of trees) tree.update();
    }),
  );
  return [...trees, ...switches];
}

export function registerViews(stops: Stops): Disposable[] {
  return [
    ...PARTS.map(
      (view) =>
        new MachineView(view, stops, (session) => (isLockstep(session) ? undefined : { view, machine: 0 })),
    ),
    new MachineView('statistics', stops, () => ({ view: 'statistics', machine: 0 })),
    ...registerPair(stops),
    window.registerFileDecorationProvider(rowDecorations),
    commands.registerCommand(REVEAL_COMMAND, revealLine),
    showForSessions(),
    showOutputAtTheEnd(),
  ];
}
