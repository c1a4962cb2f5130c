import {
  type Disposable,
  FileType,
  type TestItem,
  TestRunProfileKind,
  type TestRunRequest,
  type TextDocument,
  type Uri,
  tests,
  workspace,
} from 'vscode';
import { debounced } from '../machine/debounced';
import { debugTests, runTests } from './test-runs';
import { TestTree, childrenOf, isPassedOver } from './test-tree';

const isTrace = ({ scheme, path }: Uri): boolean => scheme === 'file' && path.endsWith('.mtrace');

function keepUpToDate(tree: TestTree): Disposable[] {
  const stale = new Map<string, Uri>();
  const updateStale = debounced(() => {
    for (const uri of stale.values()) void tree.update(uri);
    stale.clear();
  });
  const touch = (uri: Uri): void => {
    if (!isTrace(uri)) return;
    stale.set(uri.toString(), uri);
    updateStale();
  };
  const touchDocument = ({ uri }: TextDocument): void => touch(uri);
  const discover = debounced(() => tree.discover());
  // When a folder is moved or deleted, there is no event for the files in it.
  async function onCreate(uri: Uri): Promise<void> {
    if (isTrace(uri) || isPassedOver(uri)) return touch(uri);
    const found = await workspace.fs.stat(uri).then(undefined, () => undefined);
    if (found?.type === FileType.Directory) discover();
  }
  const watcher = workspace.createFileSystemWatcher('**/*');
  discover();
  return [
    watcher,
    watcher.onDidCreate(onCreate),
    watcher.onDidChange(touch),
    watcher.onDidDelete((uri) => (tree.hasFilesUnder(uri) ? discover() : touch(uri))),
    workspace.onDidChangeTextDocument(({ document }) => touchDocument(document)),
    workspace.onDidCloseTextDocument(touchDocument),
    workspace.onDidChangeWorkspaceFolders(() => (tree.clear(), discover())),
  ];
}

/** Every trace with `expect` lines is a test. */
export function registerTestExplorer(): Disposable[] {
  const controller = tests.createTestController('misspec', 'Misspec');
  const tree = new TestTree(controller);
  controller.refreshHandler = () => tree.discover();

  /** One `expect` line cannot run without its file. */
  function filesOf({ include, exclude = [] }: TestRunRequest): TestItem[] {
    const filesAt = (item: TestItem): TestItem[] => {
      if (exclude.includes(item)) return [];
      if (item.parent && tree.isFile(item.parent)) return [item.parent];
      return tree.isFile(item) ? [item] : childrenOf(item).flatMap(filesAt);
    };
    const files = new Set((include ?? childrenOf({ children: controller.items })).flatMap(filesAt));
    return [...files].sort((one, other) => one.id.localeCompare(other.id));
  }

  const handler = (carryOut: typeof runTests) => async (request: TestRunRequest) => {
    const run = controller.createTestRun(request);
    try {
      const files = filesOf(request);
      for (const item of files.flatMap(childrenOf)) run.enqueued(item);
      await carryOut(run, tree, files);
    } finally {
      run.end();
    }
  };
  controller.createRunProfile('Run', TestRunProfileKind.Run, handler(runTests), true);
  controller.createRunProfile('Debug', TestRunProfileKind.Debug, handler(debugTests), true);
  return [controller, ...keepUpToDate(tree)];
}
