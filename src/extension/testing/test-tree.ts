import { basename } from 'node:path';
import { Range, type TestController, type TestItem, type TestItemCollection, Uri, workspace } from 'vscode';
import { withoutIcons } from '../../adapter/protocol';
import { directivesAsEdited } from '../launch/edited-directives';
import { keysOf } from './report';

export const TRACES = '**/*.mtrace';

/** As in `misspec test`, which passes over these in a folder. */
export const isPassedOver = (uri: Uri): boolean =>
  !workspace.getWorkspaceFolder(uri) ||
  workspace
    .asRelativePath(uri, false)
    .split('/')
    .some((name) => name.startsWith('.') || name === 'node_modules');

export const childrenOf = ({ children }: Pick<TestItem, 'children'>): TestItem[] =>
  [...children].map(([, child]) => child);

/** From the workspace folder, which is left out if it is the only one, down to the file. */
function pathTo(file: Uri): Uri[] {
  const root = workspace.getWorkspaceFolder(file)!.uri;
  const names = workspace.asRelativePath(file, false).split('/');
  const below = names.map((_, depth) => Uri.joinPath(root, ...names.slice(0, depth + 1)));
  return workspace.workspaceFolders!.length > 1 ? [root, ...below] : below;
}

/** The tests: folders, the traces that have `expect` lines, and those lines. */
export class TestTree {
  private readonly files = new Map<string, TestItem>();
  /** One reading at a time, so that the newest has the last word and few files are open at once. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly controller: TestController) {}

  isFile(item: TestItem): boolean {
    return this.files.get(item.id) === item;
  }

  hasFilesUnder(folder: Uri): boolean {
    const start = `${folder.toString()}/`;
    return [...this.files.keys()].some((id) => id.startsWith(start));
  }

  /** Looks at every trace of the workspace again. */
  async discover(): Promise<void> {
    const found = await workspace.findFiles(TRACES, '**/{node_modules,.*}/**');
    const known = [...this.files.values()].map(({ uri }) => uri!);
    const all = new Map([...known, ...found].map((uri) => [uri.toString(), uri]));
    await Promise.all([...all.values()].map((uri) => this.update(uri)));
  }

  clear(): void {
    this.files.clear();
    this.controller.items.replace([]);
  }

  /** Adds, changes or removes the test of a file, as its text now asks. */
  update(file: Uri): Promise<void> {
    const done = this.queue.then(async () => {
      const found = isPassedOver(file) ? [] : (await directivesAsEdited(file)).expect;
      if (found.length === 0 || isPassedOver(file)) return this.remove(file);
      this.setExpectations(
        this.add(file),
        found.map(({ text, place }) => ({ text, line: place.line })),
      );
    });
    this.queue = done.catch(() => {});
    return done;
  }

  /** Lines count from 1. Returns an item for each expectation. */
  setExpectations(file: TestItem, found: readonly { text: string; line?: number }[]): TestItem[] {
    const items = keysOf(found.map(({ text }) => text)).map((key, index) => {
      const { text, line } = found[index];
      const item =
        file.children.get(key) ??
        this.controller.createTestItem(key, withoutIcons(text || 'expect'), file.uri);
      if (line !== undefined) item.range = new Range(line - 1, 0, line - 1, 0);
      item.sortText = String(index).padStart(9, '0');
      return item;
    });
    file.children.replace(items);
    return items;
  }

  private add(file: Uri): TestItem {
    let item: TestItem | undefined;
    for (const uri of pathTo(file)) {
      const siblings: TestItemCollection = item?.children ?? this.controller.items;
      item = siblings.get(uri.toString());
      if (item) continue;
      item = this.controller.createTestItem(uri.toString(), withoutIcons(basename(uri.fsPath)), uri);
      siblings.add(item);
    }
    this.files.set(file.toString(), item!);
    return item!;
  }

  /** A folder goes with its last test. */
  private remove(file: Uri): void {
    let item = this.files.get(file.toString());
    this.files.delete(file.toString());
    while (item) {
      const { parent } = item;
      (parent?.children ?? this.controller.items).delete(item.id);
      item = parent?.children.size === 0 ? parent : undefined;
    }
  }
}
