import { CORE_SETTINGS, type CoreSettings } from '../pipeline/core-settings';
import type { Mechanism } from '../pipeline/mechanism';
import type { Choices } from '../pipeline/pipeline';
import type { Choice } from '../pipeline/services';
import type { SettingValue, Settings } from '../pipeline/setting';
import type { Plugin } from '../plugins/load';
import { InputError, type Place, describePlace } from '../trace/input-error';
import { BUILT_IN, Catalogue, SLOTS, settingKey } from './catalogue';
import type { MachineRequest } from './request';
import { wishesOf } from './wishes';

/** A complete, checked choice of mechanisms and settings. */
export interface Machine {
  readonly catalogue: Catalogue;
  /** Those that have a mechanism in use. */
  readonly plugins: readonly Plugin[];
  readonly settings: CoreSettings;
  readonly choices: Choices;
  /** Each slot's mechanism, the add-ons, and every setting by its key. */
  readonly description: Readonly<Record<string, SettingValue | string[]>>;
  readonly warnings: readonly string[];
}

type Given = Map<string, { value: SettingValue; place: Place; isOfPreset: boolean }>;

/** A plugin that several requests name counts once. */
export function catalogueOf(requests: readonly Pick<MachineRequest, 'plugins' | 'offered'>[]): Catalogue {
  const all = requests.flatMap(({ plugins = [], offered = [] }) => [...offered, ...plugins]);
  return all.length === 0 ? BUILT_IN : new Catalogue([...new Set(all)]);
}

function gather(
  requests: readonly MachineRequest[],
  catalogue: Catalogue,
): { used: Mechanism[]; given: Given } {
  const used = requests.flatMap(({ plugins = [] }) => plugins.flatMap(({ mechanisms }) => mechanisms));
  const given: Given = new Map();
  for (const wish of requests.flatMap((request) => [...wishesOf(request, catalogue)])) {
    if ('mechanism' in wish) used.push(wish.mechanism);
    else given.set(wish.key, { value: wish.value, place: wish.place, isOfPreset: wish.preset !== undefined });
  }
  return { used, given };
}

function valuesOf(
  declared: Settings,
  given: Given,
  keyOf: (name: string) => string,
): Record<string, SettingValue> {
  const valueOf = (name: string): SettingValue => {
    const setting = declared[name];
    const follows = setting.type === 'integer' ? setting.follows : undefined;
    return given.get(keyOf(name))?.value ?? (follows ? valueOf(follows) : setting.default);
  };
  // The copy gives the object a fixed shape, which V8 reads faster.
  return { ...Object.fromEntries(Object.keys(declared).map((name) => [name, valueOf(name)])) };
}

function checkCaches(settings: CoreSettings, given: Given): void {
  for (const cache of ['l1i', 'l1d', 'l2', 'llc'] as const) {
    const size = settings[`${cache}.size`];
    const ways = settings[`${cache}.ways`];
    if (size % (ways * settings.lineSize) === 0) continue;
    const blamed = [`${cache}.size`, `${cache}.ways`, 'lineSize'].map((key) => given.get(key)).find(Boolean);
    throw new InputError(
      `${cache}.size (${size} bytes) must be a multiple of ${cache}.ways × lineSize (${ways} × ${settings.lineSize}); change one of them`,
      blamed?.place,
    );
  }
}

function checkForwarding({ forwardingLatency, 'l1d.latency': hit }: CoreSettings, given: Given): void {
  if (forwardingLatency <= hit) return;
  const reason = `forwardingLatency (${forwardingLatency}) cannot exceed l1d.latency (${hit})`;
  throw new InputError(reason, given.get('forwardingLatency')?.place);
}

/** Later requests override earlier ones. */
export function resolveMachine(requests: readonly MachineRequest[]): Machine {
  const catalogue = catalogueOf(requests);
  const { used, given } = gather(requests, catalogue);
  const settings = valuesOf(CORE_SETTINGS, given, (name) => name) as CoreSettings;
  checkCaches(settings, given);
  checkForwarding(settings, given);

  const choose = (mechanism: Mechanism): Choice => ({
    mechanism,
    settings: valuesOf(mechanism.settings ?? {}, given, (name) => settingKey(mechanism, name)),
  });
  const slots = Object.entries(SLOTS).map(([slot, [standard]]): [string, Choice] => [
    slot,
    choose(used.findLast((mechanism) => mechanism.slot === slot) ?? standard),
  ]);
  const addOns = [...new Set(used.filter(({ slot }) => slot === 'add-on'))].map(choose);
  const chosen = [...slots.map(([, choice]) => choice), ...addOns];

  return {
    catalogue,
    plugins: catalogue.plugins.filter(({ mechanisms }) =>
      chosen.some(({ mechanism }) => mechanisms.includes(mechanism)),
    ),
    settings,
    choices: { ...Object.fromEntries(slots), addOns } as unknown as Choices,
    description: {
      ...Object.fromEntries(slots.map(([slot, { mechanism }]) => [slot, mechanism.id])),
      addOns: addOns.map(({ mechanism }) => mechanism.id),
      ...settings,
      ...Object.fromEntries(
        chosen.flatMap(({ mechanism, settings }) =>
          Object.entries(settings).map(([name, value]) => [settingKey(mechanism, name), value]),
        ),
      ),
    },
    warnings: [...given].flatMap(([key, { place, isOfPreset }]) => {
      const { owner } = catalogue.settings.get(key)!;
      if (!owner || isOfPreset || chosen.some(({ mechanism }) => mechanism === owner)) return [];
      return [`${describePlace(place)}: ${key} has no effect, since ${owner.id} is not in use.`];
    }),
  };
}
