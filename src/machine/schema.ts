/** The JSON Schema (draft 7) of a machine file, whose `use` and `set` are those of a launch configuration too. */
import type { Mechanism } from '../pipeline/mechanism';
import type { IntegerSetting, Setting } from '../pipeline/setting';
import type { Catalogue, OwnedSetting } from './catalogue';
import type { Preset } from './presets';
import { describeAllowed } from './request';

export type Schema = Readonly<Record<string, unknown>>;

/** The forms that `parseQuantity` reads. No pattern can tell whether the amount is in range. */
const QUANTITY = String.raw`^\s*(0_?[xX][\da-fA-F_]+|-?\d[\d_,]*(\.\d[\d_]*)?([eE][\d_]+)? ?([kKmMgG](_?[iI])?(_?[bB])?)?)\s*$`;

/** A schema's patterns take no flags. */
const inAnyCase = (word: string): string =>
  word
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);

const anySpellingOf = (words: readonly string[]): Schema => ({
  type: 'string',
  pattern: `^\\s*(${words.map(inAnyCase).join('|')})\\s*$`,
});

function numbersOf({ minimum, maximum, powerOfTwo }: IntegerSetting): Schema {
  if (!powerOfTwo) return { type: 'integer', minimum, maximum };
  const powers = Array.from({ length: 53 }, (_, exponent) => 2 ** exponent);
  return { enum: powers.filter((power) => power >= minimum && power <= maximum) };
}

function formsOf(setting: Setting): Schema[] {
  if (setting.type === 'integer') return [numbersOf(setting), { type: 'string', pattern: QUANTITY }];
  if (setting.type === 'toggle') {
    const words = anySpellingOf(['true', 'on', 'yes', '1', 'false', 'off', 'no', '0']);
    return [{ type: 'boolean' }, { type: 'integer', minimum: 0, maximum: 1 }, words];
  }
  const unquoted = setting.choices
    .filter((choice) => /^(?:\d+|true|false)$/.test(choice))
    .map((choice): unknown => JSON.parse(choice));
  return [{ enum: [...setting.choices, ...unquoted] }, anySpellingOf(setting.choices)];
}

const followed = (setting: Setting): string | undefined =>
  setting.type === 'integer' ? setting.follows : undefined;

function describeSetting({ setting, owner }: OwnedSetting): string {
  const standard = followed(setting) ? `the value of ${followed(setting)}` : String(setting.default);
  const condition = owner ? ` It has an effect while ${owner.id} is in use.` : '';
  return `${setting.description}\n\nIt is ${describeAllowed(setting)}; by default ${standard}.${condition}`;
}

const describeEntry = (entry: Mechanism | Preset): string =>
  [`${entry.slot}: ${entry.summary}`, ...(entry.paper ? [entry.paper] : [])].join('\n\n');

/**
 * An `open` schema completes and describes ids, keys and values, but lets any pass. It is for an editor that checks
 * them with `readUse` and `readAssignment`, and would otherwise report each mistake twice.
 */
export function machineSchema({ entries, settings }: Catalogue, { open = false } = {}): Schema {
  const ids = [...entries.keys()];
  const id = {
    anyOf: [
      { enum: ids, enumDescriptions: [...entries.values()].map(describeEntry) },
      open ? { type: 'string' } : anySpellingOf(ids),
    ],
  };
  const properties = [...settings].map(([key, owned]): [string, Schema] => [
    key,
    {
      description: describeSetting(owned),
      ...(followed(owned.setting) ? {} : { default: owned.setting.default }),
      anyOf: open ? [formsOf(owned.setting)[0], {}] : formsOf(owned.setting),
    },
  ]);
  const otherSpellings = [...settings.keys()].map((key): [string, Schema] => [
    `^${inAnyCase(key)}$`,
    { $ref: `#/properties/set/properties/${encodeURIComponent(key)}` },
  ]);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Misspec machine',
    type: 'object',
    allowComments: true,
    allowTrailingCommas: true,
    properties: {
      $schema: { type: 'string', doNotSuggest: true },
      use: {
        description: 'Mechanisms and presets. Within a slot the later one wins.',
        type: 'array',
        items: id,
      },
      set: {
        description: 'Settings of the core and of its mechanisms. They override what a preset brings.',
        type: 'object',
        properties: Object.fromEntries(properties),
        ...(open ? {} : { patternProperties: Object.fromEntries(otherSpellings) }),
        additionalProperties: open,
      },
    },
    additionalProperties: open,
  };
}
