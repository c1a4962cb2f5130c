/** What the readers of text logs make of an instruction before it becomes records. */
import { Flag, Kind, Limit, readsMemory, writesMemory } from '../../trace/record';

/** What the text or the bits of an instruction say about one of its micro-ops. */
export interface Operation {
  readonly kind: Kind;
  readonly flags: number;
  readonly addressSources: readonly number[];
  readonly dataSources: readonly number[];
  readonly destinations: readonly number[];
  /** Bytes accessed, or 0. */
  readonly size: number;
  /** Bytes from the logged address to this access, as for the second of a pair. */
  readonly offset?: number;
}

/** The same for every execution of an instruction, so it is worked out once. */
export interface Template {
  readonly operations: readonly Operation[];
  /** In bytes; 0 if only the next PC can tell. */
  readonly length: number;
  /** Of an x86 conditional branch whose length is unknown: from its end to its target. */
  readonly displacement?: number;
  /** It may follow itself without being a branch, like an x86 string instruction. */
  readonly repeats?: boolean;
  /** It returns from a trap. */
  readonly resumes?: boolean;
  /** Its one operation stands for whatever accesses the log lists, each of its size. */
  readonly scatters?: boolean;
  /** It may do without its access, like a store-conditional that fails. */
  readonly mayFail?: boolean;
  /** What had to be guessed, for the user. */
  readonly warning?: string;
}

/** One executed micro-op. */
export interface Part {
  operation: Operation;
  line: number;
  address?: bigint;
  value?: bigint;
}

/** One executed instruction. */
export interface Step {
  template: Template;
  pc: bigint;
  /** Never empty. A control transfer is the last. */
  parts: Part[];
  /** The PC that follows it in the log. */
  next?: bigint;
}

export interface Access {
  isStore: boolean;
  address: bigint;
  value?: bigint;
}

export const isAccess = ({ kind }: Operation): boolean => readsMemory(kind) || writesMemory(kind);

const distinct = (registers: readonly number[], most: number): number[] =>
  [...new Set(registers)].slice(0, most);

/** Fills in the defaults, and keeps the register lists within the limits of a record. */
export function operationOf(kind: Kind, fields: Partial<Operation> = {}): Operation {
  const addressSources = distinct(fields.addressSources ?? [], Limit.Sources);
  return {
    kind,
    flags: (fields.flags ?? 0) | (kind > Kind.Branch ? Flag.Taken : 0),
    addressSources,
    dataSources: distinct(fields.dataSources ?? [], Limit.Sources - addressSources.length),
    destinations: distinct(fields.destinations ?? [], Limit.Destinations),
    size: Math.min(fields.size ?? 0, Limit.AccessBytes),
    offset: fields.offset ?? 0,
  };
}

/** For an access that did not happen. */
export const withoutAccess = ({ addressSources, dataSources, destinations }: Operation): Operation =>
  operationOf(Kind.Alu, { dataSources: [...addressSources, ...dataSources], destinations });
