import { type Command, Option } from 'commander';
import { type Catalogue, SLOTS, settingKey } from '../machine/catalogue';
import { catalogueOf } from '../machine/machine';
import { PRESETS } from '../machine/presets';
import { referencePage } from '../machine/reference-page';
import { machineSchema } from '../machine/schema';
import { CORE_SETTINGS } from '../pipeline/core-settings';
import type { Mechanism } from '../pipeline/mechanism';
import type { Setting, Settings } from '../pipeline/setting';
import { type PluginOptions, pluginsOf, withPluginOptions } from './options';

const DEFAULTS = new Set<unknown>(Object.values(SLOTS).map(([standard]) => standard));

const settingsOf = (mechanism: Mechanism): Settings =>
  Object.fromEntries(
    Object.entries(mechanism.settings ?? {}).map(([name, setting]) => [settingKey(mechanism, name), setting]),
  );

function describeSetting(key: string, setting: Setting): string {
  const value = (setting.type === 'integer' && setting.follows) || String(setting.default);
  const choices = setting.type === 'choice' ? ` (${setting.choices.join(', ')})` : '';
  return `${`${key}=${value}`.padEnd(32)} ${setting.description}${choices}`;
}

function describeMechanism(mechanism: Mechanism): string[] {
  return [
    `  ${mechanism.id}${DEFAULTS.has(mechanism) ? ' (default)' : ''}`,
    `      ${mechanism.summary}`,
    ...(mechanism.paper ? [`      ${mechanism.paper}`] : []),
    ...Object.entries(settingsOf(mechanism)).map(
      ([key, setting]) => `      ${describeSetting(key, setting)}`,
    ),
  ];
}

function mechanismsAsText({ mechanisms }: Catalogue): string {
  const slots = [...new Set(mechanisms.map(({ slot }) => slot))];
  const presets = ['preset', ...PRESETS.flatMap(({ id, summary }) => [`  ${id}`, `      ${summary}`])].join(
    '\n',
  );
  return slots
    .map((slot) =>
      [slot, ...mechanisms.filter((entry) => entry.slot === slot).flatMap(describeMechanism)].join('\n'),
    )
    .concat(presets)
    .join('\n\n');
}

type ListOptions = PluginOptions & Partial<Record<'json' | 'settings' | 'schema' | 'markdown', boolean>>;

function list(options: ListOptions): void {
  const { json, settings, schema, markdown } = options;
  const catalogue = catalogueOf([pluginsOf(options)]);
  if (schema) return console.log(JSON.stringify(machineSchema(catalogue), undefined, 2));
  if (markdown) return console.log(referencePage(catalogue));
  const core = Object.entries<Setting>(CORE_SETTINGS);
  if (!json) {
    return console.log(
      settings ? core.map((entry) => describeSetting(...entry)).join('\n') : mechanismsAsText(catalogue),
    );
  }
  const entries = settings
    ? core.map(([key, setting]) => ({ key, ...setting }))
    : [...catalogue.entries.values()].map((entry) => {
        const { id, slot, paper = null, summary } = entry;
        const parts =
          entry.slot === 'preset' ? { use: entry.use, settings: entry.set } : { settings: settingsOf(entry) };
        return { id, slot, paper, summary, ...parts };
      });
  console.log(JSON.stringify(entries, undefined, 2));
}

export function addListCommand(program: Command): void {
  withPluginOptions(program.command('list'))
    .description('List the mechanisms')
    .option('--settings', 'list the settings of the core instead')
    .option('--json', 'print a JSON array')
    .addOption(new Option('--schema', 'print the JSON Schema of machine files').conflicts('settings'))
    .addOption(
      new Option('--markdown', 'print the reference of all mechanisms, presets and settings').conflicts([
        'settings',
        'json',
        'schema',
      ]),
    )
    .action(list);
}
