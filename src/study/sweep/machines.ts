/** A study's machines, and the settings that it varies. */
import { resolve } from 'node:path';
import type { Catalogue } from '../../machine/catalogue';
import { requestInWords } from '../../machine/choice';
import { readMachineFile } from '../../machine/machine-file';
import { type MachineRequest, readAssignment, readUse } from '../../machine/request';
import type { SettingValue } from '../../pipeline/setting';
import { InputError, type Place, suggestion } from '../../trace/input-error';
import type { Location, StudyFile } from './study-file';
import type { WrittenChoice, WrittenRange } from './study-schema';

const MOST_VALUES = 10_000;

export interface StudyMachine {
  readonly name: string;
  /** The study's own come first. */
  readonly requests: readonly MachineRequest[];
}

export interface Axis {
  readonly key: string;
  readonly values: readonly SettingValue[];
  readonly place: Place;
}

function requestsOf(study: StudyFile, choice: WrittenChoice | string, at: Location): MachineRequest[] {
  if (typeof choice === 'string') return [requestInWords(choice, study.placeOf(at))];
  const { use = [], set = {}, config } = choice;
  return [
    ...(config === undefined ? [] : [readMachineFile(resolve(study.folder, config))]),
    {
      use: use.map((id, index) => ({ id, place: study.placeOf([...at, 'use', index]) })),
      set: Object.entries(set).map(([key, value]) => ({
        key,
        value,
        place: study.placeOfKey([...at, 'set', key]),
      })),
    },
  ];
}

export function machinesOf(study: StudyFile, catalogue: Catalogue): StudyMachine[] {
  const { machines = [''] } = study.written;
  const common = requestsOf(study, study.written, []);
  const entries = Array.isArray(machines) ? [...machines.entries()] : study.entriesOf(machines, ['machines']);
  if (entries.length === 0)
    throw new InputError('expected at least one machine', study.placeOf(['machines']));
  const names = new Set<string>();
  return entries.map(([key, choice]) => {
    const name = (typeof key === 'string' ? key : (choice as string).trim()) || 'default';
    if (names.has(name))
      throw new InputError(`the machine "${name}" is given twice`, study.placeOf(['machines', key]));
    names.add(name);
    const requests = [...common, ...requestsOf(study, choice, ['machines', key])];
    for (const { use, set } of requests) {
      for (const id of use) readUse(id, catalogue);
      for (const assignment of set) readAssignment(assignment, catalogue);
    }
    return { name, requests };
  });
}

export function baselineOf({ written, placeOf }: StudyFile, names: readonly string[]): string {
  const { baseline = names[0] } = written;
  if (names.includes(baseline)) return baseline;
  const advice =
    suggestion(baseline, names) || `; the machines are ${names.map((name) => `"${name}"`).join(', ')}`;
  throw new InputError(`the baseline "${baseline}" is none of the machines${advice}`, placeOf(['baseline']));
}

function valuesIn({ from, to, step, times }: WrittenRange, place: Place): number[] {
  if ((step === undefined) === (times === undefined))
    throw new InputError('a range takes either "step" or "times"', place);
  if (from > to) throw new InputError(`the range is empty, since ${from} is above ${to}`, place);
  if (times && from === 0) throw new InputError('a range with "times" cannot start from 0', place);
  const values: number[] = [];
  for (let value = from; value <= to; value = value * (times ?? 1) + (step ?? 0))
    if (values.push(value) > MOST_VALUES)
      throw new InputError(`the range has more than ${MOST_VALUES} values; take larger steps`, place);
  return values;
}

export function axesOf(study: StudyFile, catalogue: Catalogue): Axis[] {
  const keys = new Set<string>();
  return study.entriesOf(study.written.vary ?? {}, ['vary']).map(([written, given]) => {
    const place = study.placeOfKey(['vary', written]);
    const isKnown = catalogue.settings.has(written);
    const read = (Array.isArray(given) ? given : valuesIn(given, place)).map((value, index) =>
      readAssignment(
        { key: written, value, place: isKnown ? study.placeOf(['vary', written, index]) : place },
        catalogue,
      ),
    );
    const [{ key }] = read;
    if (keys.has(key)) throw new InputError(`${key} is varied twice`, place);
    keys.add(key);
    return { key, values: [...new Set(read.map(({ value }) => value))], place };
  });
}
