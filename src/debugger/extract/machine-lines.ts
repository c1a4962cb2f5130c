import { traceFromText } from '../../formats/open-trace';
import { SETTINGS, SLOTS } from '../../machine/catalogue';
import type { Machine } from '../../machine/machine';
import { PRESETS, type Preset } from '../../machine/presets';
import type { SettingValue } from '../../pipeline/setting';

/** What the `use` and `set` lines of a trace say. */
export interface MachineLines {
  readonly use: readonly string[];
  readonly set: Readonly<Record<string, SettingValue>>;
}

function linesOver(description: Machine['description'], preset?: Preset): MachineLines {
  const ofLanguage = new Map(traceFromText('nop').preamble.set.map(({ key, value }) => [key, value]));
  const implied = (key: string): unknown => {
    const { setting } = SETTINGS.get(key)!;
    const follows = setting.type === 'integer' ? setting.follows : undefined;
    return ofLanguage.get(key) ?? preset?.set[key] ?? (follows ? description[follows] : setting.default);
  };
  const chosen = Object.entries(SLOTS)
    .filter(([, mechanisms]) => mechanisms.length > 1)
    .map(([slot]) => description[slot] as string);
  const ids = [...chosen, ...(description.addOns as string[])];
  const stated = Object.entries(description).filter(
    ([key, value]) => SETTINGS.has(key) && String(value) !== String(implied(key)),
  );
  return {
    use: preset ? [preset.id, ...ids.filter((id) => !preset.use.includes(id))] : ids,
    set: Object.fromEntries(stated) as MachineLines['set'],
  };
}

/** The shortest way for an `.mtrace` to ask for this machine, which may be through a preset. */
export function machineLines(description: Machine['description']): MachineLines {
  const size = ({ set }: MachineLines): number => Object.keys(set).length;
  const ways = [undefined, ...PRESETS].map((preset) => linesOver(description, preset));
  return ways.sort((one, other) => size(one) - size(other))[0];
}
