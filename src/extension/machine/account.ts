/** Which machine some requests give, and who asked for each part of it. */
import { type Catalogue, SLOTS } from '../../machine/catalogue';
import { type MachineRequest, readAssignment, readUse } from '../../machine/request';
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

/** Later layers win, as in `resolveMachine`. Throws the `InputError` of a wrong id, key or value. */
export function partsOf(layers: readonly Layer[], catalogue: Catalogue): Part[] {
  const parts = new Map<string, Part>();
  function state(part: Part): void {
    const name = `${part.kind} ${part.key}`;
    const earlier = parts.get(name);
    const ofTrace = earlier?.source === TRACE ? earlier : earlier?.displaced;
    const isDisplaced = part.source !== TRACE && ofTrace?.value !== part.value;
    parts.set(name, { ...part, displaced: isDisplaced ? ofTrace : undefined });
  }
  function take({ use, set, source, name: whole }: Layer): void {
    for (const { id, place } of use) {
      const entry = readUse({ id, place }, catalogue);
      if (entry.slot === 'add-on') state({ kind: 'add-on', key: entry.id, value: entry.id, source, whole });
      else if (entry.slot !== 'preset')
        state({ kind: 'slot', key: entry.slot, value: entry.id, source, whole });
      else {
        const set = Object.entries(entry.set).map(([key, value]) => ({ key, value, place }));
        take({ use: entry.use.map((id) => ({ id, place })), set, source, name: whole ?? entry.id });
      }
    }
    for (const assignment of set)
      state({ kind: 'setting', ...readAssignment(assignment, catalogue), source, whole });
  }
  for (const [key, value] of DEFAULTS) state({ kind: 'slot', key, value });
  layers.forEach(take);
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

/** A part, its value and its origin. The settings of a preset or a file are too many to list, unless they displace any. */
export function rowsOf(parts: readonly Part[]): [string, string, string][] {
  return parts
    .filter(({ kind, whole, displaced }) => kind !== 'setting' || whole === undefined || displaced)
    .map(({ kind, key, value, source = 'default', whole, displaced }) => [
      kind === 'add-on' ? kind : key,
      String(value),
      `${whole ?? source}${displaced ? `, in place of the trace's ${displaced.value}` : ''}`,
    ]);
}
