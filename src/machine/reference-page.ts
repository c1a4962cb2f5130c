/** The catalogue as a page of Markdown: docs/settings.md. */
import type { Mechanism } from '../pipeline/mechanism';
import type { Setting } from '../pipeline/setting';
import { type Catalogue, SLOTS } from './catalogue';
import type { Preset } from './presets';
import { describeAllowed } from './request';

const INTRODUCTION = `# Mechanisms, presets and settings

All that \`use\` and \`set\` can name, in a trace, a machine file, launch.json or on the command line.
[The machine](machine.md) tells how the parts work together. \`misspec list --markdown\` prints this page from the catalogue,
and with \`--plugin FILE\` adds a plugin's mechanisms.

Letter case does not matter. In numbers, \`k\`, \`M\` and \`G\` are powers of ten, and \`KB\`, \`MB\` and \`GB\` powers of two.
An input's format may bring defaults of its own: an \`.mtrace\` has \`caches=ideal\`, and each format sets \`pcShift\`.`;

const DEFAULTS = new Set<unknown>(Object.values(SLOTS).map(([standard]) => standard));

const code = (text: string | number | boolean): string => `\`${text}\``;
const prose = (text: string): string => text.replace(/[\\|*_<[]/g, '\\$&').replace(/\s+/g, ' ');

const table = (headings: string[], rows: string[][]): string =>
  [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const settingRow = (key: string, setting: Setting): string[] => [
  code(key),
  setting.type === 'integer' && setting.follows ? `as ${code(setting.follows)}` : code(setting.default),
  setting.type === 'choice' ? setting.choices.map(code).join(', ') : describeAllowed(setting),
  prose(setting.description),
];

/** Those of the core have no owner. */
function settingsOf(owner: Mechanism | undefined, { settings }: Catalogue): string[] {
  const rows = [...settings].flatMap(([key, owned]) =>
    owned.owner === owner ? [settingRow(key, owned.setting)] : [],
  );
  return rows.length > 0 ? [table(['Setting', 'Default', 'Values', 'Meaning'], rows)] : [];
}

const opening = (entry: Mechanism | Preset): string[] => [
  `### ${code(entry.id)}${DEFAULTS.has(entry) ? ' (default)' : ''}`,
  prose(entry.summary),
  ...(entry.paper ? [`After ${prose(entry.paper)}`] : []),
];

const presetSection = (preset: Preset): string[] => [
  ...opening(preset),
  `It uses ${preset.use.map(code).join(', ')}.`,
  table(
    ['Setting', 'Value'],
    Object.entries(preset.set).map((pair) => pair.map(code)),
  ),
];

export function referencePage(catalogue: Catalogue): string {
  const { mechanisms, entries } = catalogue;
  const slots = [...new Set(mechanisms.map(({ slot }) => slot))];
  const inSlot = (name: string): Mechanism[] => mechanisms.filter(({ slot }) => slot === name);
  return [
    INTRODUCTION,
    'A slot holds one mechanism, and the later `use` wins. Any number of add-ons can be in use.',
    table(
      ['Slot', 'Mechanisms'],
      slots.map((slot) => [
        slot,
        inSlot(slot)
          .map(({ id }) => code(id))
          .join(', '),
      ]),
    ),
    '## Core settings',
    ...settingsOf(undefined, catalogue),
    ...slots.flatMap((slot) => [
      slot === 'add-on' ? '## Add-ons' : `## The ${slot} slot`,
      ...inSlot(slot).flatMap((mechanism) => [...opening(mechanism), ...settingsOf(mechanism, catalogue)]),
    ]),
    '## Presets',
    ...[...entries.values()].flatMap((entry) => (entry.slot === 'preset' ? presetSection(entry) : [])),
  ].join('\n\n');
}
