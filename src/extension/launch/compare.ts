import { type Disposable, type Uri, commands } from 'vscode';
import { withoutIcons } from '../../adapter/protocol';
import { catalogueWith } from '../machine/listed-plugin';
import type { PluginListings } from '../machine/plugin-listings';
import { workspacePlugins } from '../plugins/workspace-plugins';
import { askToPick } from '../prompts';
import { activeResource } from './active-trace';
import { start } from './launch';

async function compare(listings: PluginListings, given: Uri | undefined): Promise<void> {
  const resource = given ?? activeResource();
  const { entries } = catalogueWith(await listings.of(workspacePlugins(resource)));
  const items = [...entries.values()].map(({ id, slot, summary }) => ({
    id,
    label: withoutIcons(id),
    description: slot,
    detail: withoutIcons(summary),
  }));
  const chosen = await askToPick(items, {
    title: 'Debug in Lockstep',
    placeHolder: 'What the second machine has, in place of what the first has',
    matchOnDescription: true,
  });
  if (chosen) await start(resource, { compare: { use: [chosen.id] } });
}

export const registerCompare = (listings: PluginListings): Disposable =>
  commands.registerCommand('misspec.compare', (resource?: Uri) => compare(listings, resource));
