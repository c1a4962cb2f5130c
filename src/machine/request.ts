import type { Mechanism } from '../pipeline/mechanism';
import type { IntegerSetting, Setting, SettingValue } from '../pipeline/setting';
import { InputError, type Place, suggestion } from '../trace/input-error';
import { CATALOGUE, SETTINGS } from './catalogue';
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
const KEYS = new Map([...SETTINGS.keys()].map((key) => [key.toLowerCase(), key]));

export function readUse({ id, place }: Use): Mechanism {
  const mechanism = CATALOGUE.find((candidate) => candidate.id === id.toLowerCase());
  if (mechanism) return mechanism;
  const ids = CATALOGUE.map((candidate) => candidate.id);
  throw new InputError(
    `unknown mechanism "${id}"${suggestion(id, ids) || '; `misspec list` names them all'}`,
    place,
  );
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
  const qualified = [...SETTINGS.keys()].find((key) =>
    key.toLowerCase().endsWith(`.${written.toLowerCase()}`),
  );
  if (qualified) return `; did you mean "${qualified}"?`;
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
