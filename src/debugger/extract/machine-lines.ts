import { traceFromText } from '../../formats/open-trace';
import { SLOTS } from '../../machine/catalogue';
import type { Machine } from '../../machine/machine';
import { PRESETS, type Preset } from '../../machine/presets';
import type { SettingValue } from '../../pipeline/setting';

/** What the `use` and `set` lines of a trace say. */
export interface MachineLines {
  readonly use: readonly string[];
  readonly set: Readonly<Record<string, SettingValue>>;
}

type Described = Pick<Machine, 'description' | 'catalogue'>;

function linesOver({ description, catalogue }: Described, preset?: Preset): MachineLines {
  const ofLanguage = new Map(traceFromText('nop').preamble.set.map(({ key, value }) => [key, value]));
  const implied = (key: string): unknown => {
    const { setting } = catalogue.settings.get(key)!;
    const follows = setting.type === 'integer' ? setting.follows : undefined;
    return ofLanguage.get(key) ?? preset?.set[key] ?? (follows ? description[follows] : setting.default);
  };
  const chosen = Object.keys(SLOTS)
    .filter((slot) => catalogue.mechanisms.filter((mechanism) => mechanism.slot === slot).length > 1)
    .map((slot) => description[slot] as string);
  const ids = [...chosen, ...(description.addOns as string[])];
  const stated = Object.entries(description).filter(
    ([key, value]) => catalogue.settings.has(key) && String(value) !== String(implied(key)),
  );
  return {
    use: preset ? [preset.id, ...ids.filter((id) => !preset.use.includes(id))] : ids,
    set: Object.fromEntries(stated) as MachineLines['set'],
  };
}

/** The shortest way for an `.mtrace` to ask for this machine, which may be through a preset. */
export function machineLines(machine: Described): MachineLines {
  const size = ({ set }: MachineLines): number => Object.keys(set).length;
  const ways = [undefined, ...PRESETS].map((preset) => linesOver(machine, preset));
  return ways.sort((one, other) => size(one) - size(other))[0];
}
