import { type Disposable, EventEmitter, Uri, workspace } from 'vscode';
import { machineSchema } from '../../machine/schema';
import { editorSchema } from '../../study/sweep/editor-schema';
import { workspacePlugins } from '../plugins/workspace-plugins';
import { pluginsOfLaunches } from './folder-launches';
import { catalogueWith } from './listed-plugin';
import type { PluginListings } from './plugin-listings';

/** package.json points machine files and launch configurations at it. */
const SCHEMA = Uri.parse('misspec-schema://schemas/machine.json');
const STUDY_SCHEMA = SCHEMA.with({ path: '/study.json' });

/** One schema serves every folder, so it completes the ids of all their plugins. */
export function serveSchema(listings: PluginListings): Disposable[] {
  const changed = new EventEmitter<Uri>();
  async function provideTextDocumentContent({ path }: Uri): Promise<string> {
    const offered = (workspace.workspaceFolders ?? [undefined]).flatMap((folder) =>
      workspacePlugins(folder?.uri),
    );
    const catalogue = catalogueWith(await listings.of([...offered, ...pluginsOfLaunches()]));
    return JSON.stringify(
      path === STUDY_SCHEMA.path ? editorSchema(catalogue) : machineSchema(catalogue, { open: true }),
    );
  }
  return [
    workspace.registerTextDocumentContentProvider(SCHEMA.scheme, {
      onDidChange: changed.event,
      provideTextDocumentContent,
    }),
    listings.onDidChange(() => [SCHEMA, STUDY_SCHEMA].forEach((schema) => changed.fire(schema))),
    changed,
  ];
}
