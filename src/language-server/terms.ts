/** The words that completion offers and a hover explains. */
import { CompletionItemKind as Kind } from 'vscode-languageserver/node';
import { REGISTERS, NO_REGISTER, registerName } from '../language/registers';
import type { Definition } from '../language/structure';
import { type Catalogue, type OwnedSetting, settingKey } from '../machine/catalogue';
import { LABEL_FIELDS } from '../machine/labelled';
import type { Preset } from '../machine/presets';
import { describeAllowed } from '../machine/request';
import type { Mechanism } from '../pipeline/mechanism';
import type { Setting } from '../pipeline/setting';
import { COUNTERS } from '../pipeline/statistics';
import { hex } from '../trace/words';
import type { TraceDocument } from './document';
import * as glossary from './glossary';
import type { TableShape } from './machines';
import { codeBlock, escaped, paragraphs } from './markdown';

export interface Term {
  readonly name: string;
  readonly kind: Kind;
  /** A few words of plain text, for beside the name. */
  readonly note?: string;
  /** Markdown. */
  readonly documentation: string;
}

const LONGEST_EXCERPT = 200;

export const named = <Thing extends { name: string }>(
  things: readonly Thing[],
  name: string,
): Thing | undefined => things.find((thing) => thing.name.toLowerCase() === name.toLowerCase());

const titled = (name: string, kind: Kind, note: string, ...body: (string | false | undefined)[]): Term => ({
  name,
  kind,
  note,
  documentation: paragraphs(`**${escaped(name)}** · ${escaped(note)}`, ...body),
});

const sentence = (text: string): string => escaped(/[.!?]$/.test(text) ? text : `${text}.`);

const keywords = (entries: glossary.Glossary, kind: Kind): Term[] =>
  Object.entries(entries).map(([name, [form, meaning]]) => ({
    name,
    kind,
    documentation: paragraphs(codeBlock(form), meaning),
  }));

const described = (entries: Readonly<Record<string, string>>, kind: Kind, note: string): Term[] =>
  Object.entries(entries).map(([name, description]) => titled(name, kind, note, sentence(description)));

export const OPERATION_TERMS = keywords(glossary.OPERATION_GLOSSARY, Kind.Operator);
export const DIRECTIVE_TERMS = keywords(glossary.DIRECTIVE_GLOSSARY, Kind.Keyword);
export const CLAUSE_TERMS = keywords(glossary.CLAUSE_GLOSSARY, Kind.Keyword);
export const FUNCTION_TERMS = keywords(glossary.FUNCTION_GLOSSARY, Kind.Function);
export const SCOPE_TERMS = keywords(glossary.SCOPE_GLOSSARY, Kind.Module);
export const LABEL_FIELD_TERMS = described(LABEL_FIELDS, Kind.Field, 'of a labelled instruction');
export const COUNTER_TERMS = described(
  { cycles: 'Cycles that the run took', ipc: 'Instructions retired a cycle', ...COUNTERS },
  Kind.Property,
  'counter',
);
export const CLOCK_TERMS = described(
  { cycle: 'The last cycle, warm-up included', retired: 'Instructions retired, warm-up included' },
  Kind.Property,
  'counter',
);

export const REGISTER_TERMS = [...REGISTERS].map(([name, register]): Term => {
  if (register === NO_REGISTER) return titled(name, Kind.Variable, 'no register', 'Nothing depends on it.');
  const own = registerName(register);
  if (own !== name) return titled(name, Kind.Variable, `register ${own}`, `A RISC-V name for \`${own}\`.`);
  const use = name.startsWith('tmp') && 'Carries a value between the micro-ops of one instruction.';
  return titled(name, Kind.Variable, 'register', use);
});

const defaultOf = (setting: Setting): string =>
  (setting.type === 'integer' && setting.follows) || String(setting.default);

function entryTerm(entry: Mechanism | Preset): Term {
  const { id, slot, summary, paper } = entry;
  const parts =
    entry.slot === 'preset'
      ? [`Uses ${entry.use.join(', ')}`, `Changes ${Object.keys(entry.set).length} settings`]
      : Object.entries(entry.settings ?? {}).map(
          ([name, setting]) => `${settingKey(entry, name)}=${defaultOf(setting)}: ${setting.description}`,
        );
  const list = parts.map((part) => `- ${escaped(part)}`).join('\n');
  return titled(id, Kind.Class, slot, sentence(summary), paper && `*${escaped(paper.trim())}*`, list);
}

export const entryTerms = ({ entries }: Catalogue): Term[] => [...entries.values()].map(entryTerm);

function settingTerm([key, { setting, owner }]: [string, OwnedSetting]): Term {
  const range = `Takes ${describeAllowed(setting)}. The default is ${defaultOf(setting)}.`;
  const note = owner ? `setting of ${owner.id}` : 'setting';
  return titled(key, Kind.Property, note, sentence(setting.description), escaped(range));
}

export const settingTerms = ({ settings }: Catalogue): Term[] => [...settings].map(settingTerm);

/** A number's only suggestion is its default. */
export function valueTerms({ settings }: Catalogue, key: string): Term[] {
  const entry = [...settings].find(([other]) => other.toLowerCase() === key.toLowerCase());
  if (!entry) return [];
  const { setting } = entry[1];
  const { documentation } = settingTerm(entry);
  const numbers = setting.type === 'integer' && !setting.follows ? [setting.default] : [];
  const values =
    setting.type === 'choice' ? setting.choices : setting.type === 'toggle' ? [true, false] : numbers;
  return values.map((value) => ({
    name: String(value),
    kind: Kind.EnumMember,
    note: value === setting.default ? 'default' : undefined,
    documentation,
  }));
}

export function tableTerm({ name, owner, rows, description, columns }: TableShape): Term {
  const shape = `Rows 0 to ${rows - 1}, with ${columns.map((column) => column.name).join(', ')}.`;
  return titled(name, Kind.Struct, `table of ${owner}`, description && sentence(description), escaped(shape));
}

export const fieldTerms = ({ name: table, columns }: TableShape): Term[] =>
  columns.map(({ name, spec: { bits, initial } }) =>
    titled(name, Kind.Field, `${bits ? `${bits}-bit ` : ''}field of ${table}`, `It starts as ${initial}.`),
  );

/** An index that lags behind the text may have a definition on a line that has since moved. */
export function definitionTerm(document: TraceDocument, definition: Definition, isLabel: boolean): Term {
  const { name, line, start, end } = definition;
  const text = document.line(line);
  const isThere = text.slice(start, end) === name;
  const excerpt = isThere && codeBlock(text.trim().slice(0, LONGEST_EXCERPT));
  const where = isThere ? `, line ${line + 1}` : '';
  if (!isLabel) return titled(name, Kind.Variable, `loop variable${where}`, excerpt, 'It counts from 0.');
  const pc = document.pcs?.get(name.toLowerCase());
  return titled(name, Kind.Reference, `label${where}`, excerpt, pc !== undefined && `Its PC is ${hex(pc)}.`);
}

export const CACHE_TERM = titled('cache', Kind.EnumMember, 'no store', 'No store forwarded the load a byte.');
