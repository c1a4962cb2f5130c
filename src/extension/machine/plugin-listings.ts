import { Disposable, EventEmitter, type Uri, workspace } from 'vscode';
import { runMisspec } from '../launch/command-line';
import { PLUGINS_SETTING } from '../plugins/workspace-plugins';
import { type ListedPlugin, failedPlugin, listedPlugin } from './listed-plugin';
import { debounced } from './debounced';

const LOADING_SECONDS = 20;
const SCRIPT = /\.[cm]?[jt]s$/;

async function list(file: string): Promise<ListedPlugin> {
  if (!workspace.isTrusted) return failedPlugin(file, `${file}: a plugin runs only in a trusted workspace`);
  const signal = AbortSignal.timeout(LOADING_SECONDS * 1000);
  const { stdout, stderr } = await runMisspec(['list', '--json', '--offer', file], signal);
  const tooSlow = `${file}: the plugin did not load within ${LOADING_SECONDS} seconds`;
  return listedPlugin(file, stdout, signal.aborted ? tooSlow : stderr);
}

/** What plugins add to the catalogue, asked once for each and again after an edit. */
export class PluginListings implements Disposable {
  private readonly byFile = new Map<string, Promise<ListedPlugin>>();
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions: Disposable;

  constructor() {
    const forget = debounced(() => {
      this.byFile.clear();
      this.changed.fire();
    });
    const onFile = ({ fsPath }: Uri): void => void (this.byFile.has(fsPath) && forget());
    const watcher = workspace.createFileSystemWatcher('**/*.{ts,js,mts,cts,mjs,cjs}');
    this.subscriptions = Disposable.from(
      watcher,
      watcher.onDidCreate(onFile),
      watcher.onDidChange(onFile),
      watcher.onDidDelete(onFile),
      // Any script may be one that a plugin imports.
      workspace.onDidSaveTextDocument(({ fileName }) => SCRIPT.test(fileName) && forget()),
      workspace.onDidChangeConfiguration(
        (change) => [PLUGINS_SETTING, 'launch'].some((name) => change.affectsConfiguration(name)) && forget(),
      ),
      workspace.onDidChangeWorkspaceFolders(forget),
      workspace.onDidGrantWorkspaceTrust(forget),
      this.changed,
    );
  }

  /** Each file once, by its full path. */
  of(files: readonly string[]): Promise<ListedPlugin[]> {
    for (const file of files) if (!this.byFile.has(file)) this.byFile.set(file, list(file));
    return Promise.all([...new Set(files)].map((file) => this.byFile.get(file)!));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
