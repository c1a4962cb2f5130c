import { type Disposable, EventEmitter, type Memento, type WorkspaceFolder } from 'vscode';
import { workspacePlugins } from '../plugins/workspace-plugins';
import { AS_THE_TRACE_SAYS, type Choice, type Launch, withChoice } from './choice';

const KEY = 'machine';

/** The status bar's choice, which VS Code keeps for each workspace. */
export class Chosen implements Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly state: Memento) {}

  get choice(): Choice {
    return this.state.get(KEY, AS_THE_TRACE_SAYS);
  }

  async choose(choice: Choice): Promise<void> {
    await this.state.update(KEY, choice);
    this.changed.fire();
  }

  /** Adds the choice and the folder's plugins, in place of any that were added before. */
  applyTo<Some extends Launch>(launch: Some, folder: WorkspaceFolder | undefined): Some {
    return withChoice(launch, this.choice, workspacePlugins(folder?.uri));
  }

  dispose(): void {
    this.changed.dispose();
  }
}
