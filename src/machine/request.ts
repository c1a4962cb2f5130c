import type { Mechanism } from '../pipeline/mechanism';
import type { IntegerSetting, Setting, SettingValue } from '../pipeline/setting';
import { InputError, type Place, suggestion } from '../trace/input-error';
import { CATALOGUE, SETTINGS } from './catalogue';
import { PRESETS, type Preset } from './presets';
import { parseQuantity } from './quantity';

export interface Use {
  id: string;
  place: Place;
}

export interface Assignment {
  key: string;
  value: unknown;
  place: Place;
}

/** What one source asks of the machine: a trace's own lines, a machine file, the command line or launch.json. */
export interface MachineRequest {
  use: readonly Use[];
  set: readonly Assignment[];
}

const TRUTHS = new Map(Object.entries({ true: true, on: true, yes: true, 1: true }));
const FALSEHOODS = new Map(Object.entries({ false: false, off: false, no: false, 0: false }));
const IDS = [...CATALOGUE, ...PRESETS].map(({ id }) => id);
const KEYS = new Map([...SETTINGS.keys()].map((key) => [key.toLowerCase(), key]));

function adviceOnId(written: string): string {
  if (KEYS.has(written.toLowerCase().split('=')[0])) return '; that is a setting, which "set" changes';
  return suggestion(written, IDS) || '; `misspec list` names them all';
}

export function readUse({ id, place }: Use): Mechanism | Preset {
  const mechanism = [...CATALOGUE, ...PRESETS].find((candidate) => candidate.id === id.trim().toLowerCase());
  if (mechanism) return mechanism;
  throw new InputError(`unknown mechanism "${id}"${adviceOnId(id)}`, place);
}

function readInteger(text: string, { minimum, maximum, powerOfTwo }: IntegerSetting): number | undefined {
  const value = parseQuantity(text);
  if (value === undefined || value < minimum || value > maximum) return undefined;
  return powerOfTwo && !Number.isInteger(Math.log2(value)) ? undefined : value;
}

function readValue(text: string, setting: Setting): SettingValue | undefined {
  const word = text.trim().toLowerCase();
  if (setting.type === 'integer') return readInteger(word, setting);
  if (setting.type === 'toggle') return TRUTHS.get(word) ?? FALSEHOODS.get(word);
  return setting.choices.find((choice) => choice === word);
}

export function describeAllowed(setting: Setting): string {
  if (setting.type === 'toggle') return 'true or false';
  if (setting.type === 'choice') return `one of ${setting.choices.join(', ')}`;
  const kind = setting.powerOfTwo ? 'a power of two' : 'a whole number';
  const { minimum, maximum } = setting;
  return maximum === Number.MAX_SAFE_INTEGER
    ? `${kind} from ${minimum}`
    : `${kind} from ${minimum} to ${maximum}`;
}

function adviceOnKey(written: string): string {
  const word = written.toLowerCase();
  const inSlot = CATALOGUE.filter(({ slot }) => slot === word).map(({ id }) => id);
  if (inSlot.length > 0) return `; that is a slot, which "use" fills with one of ${inSlot.join(', ')}`;
  if (IDS.includes(word)) return '; that is a mechanism, which "use" chooses';
  const qualified = [...KEYS]
    .filter(([lower]) => lower.split('.').includes(word))
    .map(([, key]) => `"${key}"`);
  if (qualified.length > 0)
    return `; did you mean ${new Intl.ListFormat('en', { type: 'disjunction' }).format(qualified)}?`;
  return suggestion(written, SETTINGS.keys()) || '; `misspec list --settings` names them all';
}

export function readAssignment({ key: written, value, place }: Assignment): {
  key: string;
  value: SettingValue;
} {
  const key = KEYS.get(written.toLowerCase());
  if (key === undefined) throw new InputError(`unknown setting "${written}"${adviceOnKey(written)}`, place);
  const { setting } = SETTINGS.get(key)!;
  const isPlain = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  const read = isPlain ? readValue(String(value), setting) : undefined;
  if (read !== undefined) return { key, value: read };
  throw new InputError(`${key} must be ${describeAllowed(setting)}, not ${JSON.stringify(value)}`, place);
}
