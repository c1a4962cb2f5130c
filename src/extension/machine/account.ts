/** Which machine some requests give, and who asked for each part of it. */
import { type Catalogue, SLOTS } from '../../machine/catalogue';
import type { MachineRequest } from '../../machine/request';
import { type Wish, wishesOf } from '../../machine/wishes';
import type { SettingValue } from '../../pipeline/setting';

export const TRACE = 'the trace';

export interface Layer extends Pick<MachineRequest, 'use' | 'set'> {
  /** Who asks, such as `the trace`. */
  readonly source: string;
  /** Of a machine file, for which it stands in a title. */
  readonly name?: string;
}

export interface Part {
  readonly kind: 'slot' | 'add-on' | 'setting';
  /** The slot, the add-on's id or the setting's key. */
  readonly key: string;
  readonly value: SettingValue;
  /** None for a default. */
  readonly source?: string;
  /** The preset or the machine file that brought it. */
  readonly whole?: string;
  /** What the trace asked for in vain. */
  readonly displaced?: Part;
}

const DEFAULTS = new Map<string, SettingValue>(Object.entries(SLOTS).map(([slot, [{ id }]]) => [slot, id]));

function partFor(wish: Wish): Part {
  if (!('mechanism' in wish)) return { kind: 'setting', key: wish.key, value: wish.value };
  const { slot, id } = wish.mechanism;
  return slot === 'add-on' ? { kind: slot, key: id, value: id } : { kind: 'slot', key: slot, value: id };
}

/** Later layers win, as in `resolveMachine`. Throws the `InputError` of a wrong id, key or value. */
export function partsOf(layers: readonly Layer[], catalogue: Catalogue): Part[] {
  const parts = new Map<string, Part>();
  const ofTrace = new Map<string, Part>();
  function state(part: Part): void {
    const name = `${part.kind} ${part.key}`;
    if (part.source === TRACE) ofTrace.set(name, part);
    const asked = ofTrace.get(name);
    parts.set(name, { ...part, displaced: asked?.value === part.value ? undefined : asked });
  }
  for (const [key, value] of DEFAULTS) state({ kind: 'slot', key, value });
  for (const layer of layers)
    for (const wish of wishesOf(layer, catalogue))
      state({ ...partFor(wish), source: layer.source, whole: layer.name ?? wish.preset });
  return [...parts.values()];
}

const spelled = ({ kind, key, value }: Part): string => (kind === 'setting' ? `${key}=${value}` : `${value}`);

function atMost(count: number, words: string[]): string {
  const all = [...new Set(words)];
  return all.length > count ? `${all.slice(0, count).join(', ')} +${all.length - count}` : all.join(', ');
}

/** The dependence predictor and what is not the default, then what the trace does not get. */
export function titleOf(parts: readonly Part[]): string {
  const wholes = parts.flatMap(({ whole }) => whole ?? []);
  const isNotable = ({ kind, key, value, source }: Part): boolean =>
    kind !== 'slot' ||
    (wholes.length > 0 ? source !== undefined : key === 'dependence' || value !== DEFAULTS.get(key));
  const own = parts.filter((part) => part.whole === undefined && isNotable(part));
  const displaced = parts.flatMap(({ displaced }) =>
    displaced ? (displaced.whole ?? spelled(displaced)) : [],
  );
  const title = atMost(3, [...wholes, ...own.map(spelled)]);
  return displaced.length > 0 ? `${title} (overrides ${atMost(1, displaced)})` : title;
}

const MOST_ROWS = 18;

/** A part, its value and its origin. A preset has too many settings to list, so those of a whole come last. */
export function rowsOf(parts: readonly Part[]): string[][] {
  const isMinor = ({ kind, whole, displaced }: Part): boolean => kind === 'setting' && !!whole && !displaced;
  const rows = parts
    .toSorted((one, other) => Number(isMinor(one)) - Number(isMinor(other)))
    .map(({ kind, key, value, source = 'default', whole, displaced }) => [
      kind === 'add-on' ? kind : key,
      String(value),
      `${whole ?? source}${displaced ? `, in place of the trace's ${displaced.value}` : ''}`,
    ]);
  const shown = MOST_ROWS - 1;
  return rows.length > MOST_ROWS ? [...rows.slice(0, shown), [`${rows.length - shown} more`, '', '']] : rows;
}
