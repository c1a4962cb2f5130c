import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import {
  type Disposable,
  MarkdownString,
  StatusBarAlignment,
  TabInputCustom,
  ThemeColor,
  commands,
  window,
  workspace,
} from 'vscode';
import { withoutIcons } from '../../adapter/protocol';
import { activeResource, traceOf } from '../launch/active-trace';
import { programFor } from '../launch/program-beside';
import { LANGUAGE, TRACE_EDITOR } from '../names';
import { rowsOf, titleOf } from './account';
import { type Launch, MACHINE_FILES } from './choice';
import type { Chosen } from './chosen';
import { debounced } from './debounced';
import { pickMachine } from './picker';
import type { PluginListings } from './plugin-listings';
import { type Running, SessionMachines } from './session-machines';
import { type Survey, survey } from './survey';

const COMMAND = 'misspec.chooseMachine';
const INPUT_NAME = /(?:\.mtrace|trace\.(?:gz|xz|zstd?)|\.elf)$/i;

/** What F5 would run, if the active editor shows something that is plainly Misspec's. */
function activeInput(): string | undefined {
  const resource = activeResource();
  const path = traceOf(resource)?.fsPath;
  if (!path) return undefined;
  const beside = programFor(path);
  if (beside) return existsSync(beside) ? beside : undefined;
  const tab = window.tabGroups.activeTabGroup.activeTab?.input;
  const isOurs =
    (tab instanceof TabInputCustom && tab.viewType === TRACE_EDITOR) ||
    window.activeTextEditor?.document.languageId === LANGUAGE;
  return isOurs || resource?.scheme !== 'file' || INPUT_NAME.test(path) ? path : undefined;
}

const escaped = (text: string): string => text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\s+/g, ' ');

function tooltipOf(heading: string, { parts, error }: Survey, note: string): MarkdownString {
  const rows = rowsOf(parts).map((cells) => `| ${cells.map(escaped).join(' &emsp;| ')} |`);
  const body = error ? escaped(error) : ['| Part | In use | From |', '|:-|:-|:-|', ...rows].join('\n');
  return new MarkdownString([`**${escaped(heading)}**`, body, escaped(note)].join('\n\n'));
}

const choiceIn = ({ use, config }: Launch): string => JSON.stringify([use, config]);

/** Shows the machine of the session or else of the active editor, and switches it. */
export function registerMachineStatus(chosen: Chosen, listings: PluginListings): Disposable[] {
  const sessions = new SessionMachines(chosen, listings);
  const item = window.createStatusBarItem('machine', StatusBarAlignment.Left, -1);
  item.name = 'Misspec Machine';
  item.command = COMMAND;

  const afterRestart = ({ launch, session }: Running): Launch =>
    chosen.applyTo(launch, session.workspaceFolder);
  const isOutdated = (running: Running): boolean =>
    choiceIn(afterRestart(running)) !== choiceIn(running.launch);

  function nextLaunch(): Launch {
    if (sessions.current) return afterRestart(sessions.current);
    const resource = traceOf(activeResource());
    return chosen.applyTo({ program: activeInput() }, resource && workspace.getWorkspaceFolder(resource));
  }

  function noteOn(running: Running | undefined): string {
    if (!running)
      return 'Click to switch. A launch configuration can say otherwise, and tests keep their own machine.';
    if (running.launch.origin === 'test') return 'A test runs on the machine that its file asks for.';
    if (running.launch.origin === 'report')
      return 'A run of a report keeps the machine that it was measured on.';
    return isOutdated(running)
      ? 'Restart to run on the machine that is now chosen.'
      : 'Click to switch, then restart.';
  }

  let updates = 0;
  async function update(): Promise<void> {
    const turn = ++updates;
    const running = sessions.current;
    const launch = running?.launch ?? nextLaunch();
    if (typeof launch.program !== 'string') return item.hide();
    const found = await (running?.survey ?? survey(launch, listings));
    if (turn !== updates) return;
    const title = found.error ? 'Machine has an error' : withoutIcons(titleOf(found.parts));
    const pending = running && isOutdated(running) ? ' $(debug-restart) restart to switch' : '';
    item.text = `$(${found.error ? 'warning' : 'circuit-board'}) ${title}${pending}`;
    item.backgroundColor = found.error ? new ThemeColor('statusBarItem.warningBackground') : undefined;
    const heading = `The machine ${running ? 'that is running' : 'for'} ${basename(launch.program)}`;
    item.tooltip = tooltipOf(heading, found, noteOn(running));
    item.show();
  }

  async function choose(): Promise<void> {
    const choice = await pickMachine(chosen.choice, survey(nextLaunch(), listings));
    if (choice) await chosen.choose(choice);
  }

  const soon = debounced(update);

  const watchers = [MACHINE_FILES, '**/*.mtrace'].map((glob) => workspace.createFileSystemWatcher(glob));
  soon();
  return [
    item,
    sessions,
    commands.registerCommand(COMMAND, choose),
    chosen.onDidChange(update),
    sessions.onDidChange(update),
    listings.onDidChange(soon),
    window.onDidChangeActiveTextEditor(update),
    window.tabGroups.onDidChangeTabs(soon),
    window.tabGroups.onDidChangeTabGroups(soon),
    workspace.onDidChangeTextDocument(({ document }) => document.languageId === LANGUAGE && soon()),
    ...watchers.flatMap((watcher) => [
      watcher,
      watcher.onDidCreate(soon),
      watcher.onDidChange(soon),
      watcher.onDidDelete(soon),
    ]),
  ];
}
