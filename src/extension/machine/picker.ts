import { basename } from 'node:path';
import { type QuickPickItem, QuickPickItemKind, workspace } from 'vscode';
import { withoutIcons } from '../../adapter/protocol';
import type { Mechanism } from '../../pipeline/mechanism';
import { askToPick } from '../prompts';
import { TRACE } from './account';
import { AS_THE_TRACE_SAYS, type Choice, MACHINE_FILES, isNothing, withEntry } from './choice';
import type { Survey } from './survey';

type Item = QuickPickItem & { choice?: Choice };

const group = (label: string, items: Item[]): Item[] =>
  items.length > 0 ? [{ label, kind: QuickPickItemKind.Separator }, ...items] : [];

const item = (name: string, isInUse: boolean, choice: Choice, notes: string[], detail?: string): Item => ({
  label: `$(${isInUse ? 'check' : 'blank'}) ${withoutIcons(name)}`,
  description: withoutIcons(notes.join(' · ')),
  detail: detail && `$(blank) ${withoutIcons(detail)}`,
  choice,
});

async function itemsFor(choice: Choice, { catalogue, parts }: Survey): Promise<Item[]> {
  function mechanismItem(mechanism: Mechanism): Item {
    const { id, slot, summary } = mechanism;
    const inUse = parts.find(({ kind, value }) => kind !== 'setting' && value === id);
    const isOfTrace = inUse?.source === TRACE || parts.some(({ displaced }) => displaced?.value === id);
    const plugin = catalogue.plugins.find(({ mechanisms }) => mechanisms.includes(mechanism));
    const notes = [
      ...(plugin ? [basename(plugin.file)] : []),
      ...(isOfTrace ? ['the trace asks for it'] : []),
      ...(slot === 'add-on' && choice.use.includes(id) ? ['pick it again to switch it off'] : []),
    ];
    return item(id, inUse !== undefined, withEntry(choice, id, catalogue), notes, summary);
  }
  const inSlot = (name: string): Item[] =>
    group(name, catalogue.mechanisms.filter(({ slot }) => slot === name).map(mechanismItem));
  const presets = [...catalogue.entries.values()]
    .filter(({ slot }) => slot === 'preset')
    .map(({ id, summary }) =>
      item(
        id,
        parts.some(({ whole }) => whole === id),
        withEntry(choice, id, catalogue),
        [],
        summary,
      ),
    );
  const files = (await workspace.findFiles(MACHINE_FILES, '**/node_modules/**'))
    .map(({ fsPath }) => fsPath)
    .sort()
    .map((config) =>
      item(workspace.asRelativePath(config), config === choice.config, { config, use: [] }, []),
    );
  const reset = "The trace's own use and set lines, on the default machine.";
  return [
    item('As the trace says', isNothing(choice), AS_THE_TRACE_SAYS, [], reset),
    ...group('presets', presets),
    ...group('machine files', files),
    ...[...new Set(catalogue.mechanisms.map(({ slot }) => slot))].flatMap(inSlot),
  ];
}

/** None if the user declines. */
export async function pickMachine(choice: Choice, survey: Promise<Survey>): Promise<Choice | undefined> {
  const picked = await askToPick<Item>(
    survey.then((found) => itemsFor(choice, found)),
    {
      title: 'Choose Machine',
      placeHolder: 'A mechanism takes its slot; a preset or a file replaces all that was chosen',
      matchOnDescription: true,
      matchOnDetail: true,
    },
  );
  return picked?.choice;
}
