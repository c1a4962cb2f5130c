import type { Mechanism } from '../pipeline/mechanism';
import type { SettingValue } from '../pipeline/setting';
import type { Place } from '../trace/input-error';
import type { Catalogue } from './catalogue';
import { type MachineRequest, readAssignment, readUse } from './request';

/** A mechanism to use or a value to set, with the outermost preset that brought it. */
export type Wish = ({ mechanism: Mechanism } | { key: string; value: SettingValue }) & {
  place: Place;
  preset?: string;
};

/** A request with its presets spelled out. Later wishes win, so `set` overrides what a preset brings. */
export function* wishesOf(
  { use, set }: Pick<MachineRequest, 'use' | 'set'>,
  catalogue: Catalogue,
  preset?: string,
): Generator<Wish> {
  for (const { id, place } of use) {
    const entry = readUse({ id, place }, catalogue);
    if (entry.slot !== 'preset') yield { mechanism: entry, place, preset };
    else {
      const use = entry.use.map((id) => ({ id, place }));
      const set = Object.entries(entry.set).map(([key, value]) => ({ key, value, place }));
      yield* wishesOf({ use, set }, catalogue, preset ?? entry.id);
    }
  }
  for (const assignment of set)
    yield { ...readAssignment(assignment, catalogue), place: assignment.place, preset };
}
