import type { Mechanism } from '../pipeline/mechanism';
import type { IntegerSetting, Setting, SettingValue } from '../pipeline/setting';
import type { Plugin } from '../plugins/load';
import { InputError, type Place, suggestion } from '../trace/input-error';
import type { Catalogue } from './catalogue';
import type { Preset } from './presets';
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
  /** Their mechanisms become the defaults of their slots. No file that describes a machine has any. */
  plugins?: readonly Plugin[];
  /** Plugins whose mechanisms are in use only if a `use` names them. */
  offered?: readonly Plugin[];
}

const TRUTHS = new Map(Object.entries({ true: true, on: true, yes: true, 1: true }));
const FALSEHOODS = new Map(Object.entries({ false: false, off: false, no: false, 0: false }));

const keyFor = (written: string, { settings }: Catalogue): string | undefined =>
  settings.has(written)
    ? written
    : [...settings.keys()].find((key) => key.toLowerCase() === written.toLowerCase());

function adviceOnId(written: string, catalogue: Catalogue): string {
  if (keyFor(written.split('=')[0], catalogue)) return '; that is a setting, which "set" changes';
  return (
    suggestion(written, catalogue.entries.keys()) ||
    '; `misspec list` names them all, and a plugin adds its own'
  );
}

export function readUse({ id, place }: Use, catalogue: Catalogue): Mechanism | Preset {
  const mechanism = catalogue.entries.get(id.trim().toLowerCase());
  if (mechanism) return mechanism;
  throw new InputError(`unknown mechanism "${id}"${adviceOnId(id, catalogue)}`, place);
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

function adviceOnKey(written: string, { mechanisms, entries, settings }: Catalogue): string {
  const word = written.toLowerCase();
  const inSlot = mechanisms.filter(({ slot }) => slot === word).map(({ id }) => id);
  if (inSlot.length > 0) return `; that is a slot, which "use" fills with one of ${inSlot.join(', ')}`;
  if (entries.has(word)) return '; that is a mechanism, which "use" chooses';
  const qualified = [...settings.keys()]
    .filter((key) => key.toLowerCase().split('.').includes(word))
    .map((key) => `"${key}"`);
  if (qualified.length > 0)
    return `; did you mean ${new Intl.ListFormat('en', { type: 'disjunction' }).format(qualified)}?`;
  return suggestion(written, settings.keys()) || '; `misspec list --settings` names them all';
}

export function readAssignment(
  { key: written, value, place }: Assignment,
  catalogue: Catalogue,
): {
  key: string;
  value: SettingValue;
} {
  const key = keyFor(written, catalogue);
  if (key === undefined)
    throw new InputError(`unknown setting "${written}"${adviceOnKey(written, catalogue)}`, place);
  const { setting } = catalogue.settings.get(key)!;
  const isPlain = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  const read = isPlain ? readValue(String(value), setting) : undefined;
  if (read !== undefined) return { key, value: read };
  throw new InputError(`${key} must be ${describeAllowed(setting)}, not ${JSON.stringify(value)}`, place);
}
