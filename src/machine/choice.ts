import type { Place } from '../trace/input-error';
import { readMachineFile } from './machine-file';
import type { MachineRequest } from './request';

/** A machine as launch.json and the library give it. */
export interface MachineChoice {
  readonly use?: readonly string[];
  readonly set?: Readonly<Record<string, unknown>>;
  /** A machine file, which `use` and `set` override. */
  readonly config?: string;
}

export const requestsFor = (
  { use = [], set = {}, config }: MachineChoice,
  place: Place,
  plugins: Pick<MachineRequest, 'plugins' | 'offered'> = {},
): MachineRequest[] => [
  ...(config === undefined ? [] : [readMachineFile(config)]),
  {
    use: use.map((id) => ({ id, place })),
    set: Object.entries(set).map(([key, value]) => ({ key, value, place })),
    ...plugins,
  },
];

/** As people write a machine in one line: `blind rob=64`. */
export function requestInWords(words: string, place: Place): MachineRequest {
  const parts = words
    .replace(/\s*=\s*/g, '=')
    .split(/\s+|,(?!\d)/)
    .filter(Boolean);
  return {
    use: parts.filter((part) => !part.includes('=')).map((id) => ({ id, place })),
    set: parts
      .filter((part) => part.includes('='))
      .map((part) => ({ key: part.split('=')[0], value: part.slice(part.indexOf('=') + 1), place })),
  };
}
