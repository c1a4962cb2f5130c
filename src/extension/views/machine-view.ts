import { type DebugSession, Disposable, EventEmitter, type TreeView, debug, window } from 'vscode';
import type { ViewId } from '../../adapter/protocol';
import type { Stops } from '../session/stops';
import { rowItem } from './row-item';
import { type Row, Scene } from './scene';

/** One tree view of the active session's machine. While that runs, the rows of its last stop stay. */
export class MachineView implements Disposable {
  private readonly scenes = new WeakMap<DebugSession, Scene>();
  private shown: Scene | undefined;
  private readonly changed = new EventEmitter<void>();
  private readonly tree: TreeView<Row>;
  private readonly subscriptions: Disposable;

  constructor(
    private readonly id: ViewId,
    private readonly stops: Stops,
  ) {
    this.tree = window.createTreeView<Row>(`misspec.${id}`, {
      showCollapseAll: true,
      treeDataProvider: {
        onDidChangeTreeData: this.changed.event,
        getChildren: (parent) => this.shown?.children(parent),
        getTreeItem: rowItem,
      },
    });
    this.subscriptions = Disposable.from(
      stops.onDidChange(() => this.update()),
      this.tree,
      this.changed,
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private update(): void {
    const session = debug.activeDebugSession;
    const stop = this.stops.current;
    let scene = session && this.scenes.get(session);
    if (session && stop && scene?.stop !== stop) {
      scene = new Scene(this.id, stop, scene);
      this.scenes.set(session, scene);
      // The tree shows a failure when it asks for the same rows.
      scene.fetchOpenRows().catch(() => {});
    }
    this.tree.description = scene && !stop ? 'running; as at the last stop' : undefined;
    if (scene === this.shown) return;
    this.shown = scene;
    this.changed.fire();
  }
}
