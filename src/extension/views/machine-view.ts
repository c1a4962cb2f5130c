import { type DebugSession, Disposable, EventEmitter, type TreeView, debug, window } from 'vscode';
import type { ViewId } from '../../adapter/protocol';
import type { Stops } from '../session/stops';
import { rowItem } from './row-item';
import { type Row, Scene } from './scene';

/** What a tree shows of a session. Its `title` follows the machine's name, where that has one. */
export interface Subject {
  readonly view: ViewId;
  /** From 0. */
  readonly machine: number;
  readonly title?: string;
}

/** One tree view of a machine of the active session. While that runs, the rows of its last stop stay. */
export class MachineView implements Disposable {
  private readonly scenes = new WeakMap<DebugSession, Scene>();
  private shown: Scene | undefined;
  private readonly changed = new EventEmitter<void>();
  private readonly tree: TreeView<Row>;
  private readonly subscriptions: Disposable;

  /** `subjectFor` gives nothing for a session in which the tree is hidden. */
  constructor(
    id: string,
    private readonly stops: Stops,
    private readonly subjectFor: (session: DebugSession) => Subject | undefined,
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

  update(): void {
    const session = debug.activeDebugSession;
    const subject = session && this.subjectFor(session);
    const stop = subject && this.stops.all.at(subject.machine);
    let scene = session && this.scenes.get(session);
    if (session && stop && (scene?.stop !== stop || scene.view !== subject.view)) {
      scene = new Scene(subject.view, stop, scene?.view === subject.view ? scene : undefined);
      this.scenes.set(session, scene);
      // The tree shows a failure when it asks for the same rows.
      scene.fetchOpenRows().catch(() => {});
      if (subject.title) this.tree.title = `${stop.name}: ${subject.title}`;
    }
    this.tree.description = scene && !stop ? 'running; as at the last stop' : undefined;
    if (scene === this.shown) return;
    this.shown = scene;
    this.changed.fire();
  }
}
