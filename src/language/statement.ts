/** What the parser makes of the text. A statement knows nothing of the lines around it. */
import type { Place } from '../trace/input-error';
import type { Kind } from '../trace/record';
import type { Operand } from './operand';

export const DEFAULT_LENGTH = 4;
export const DEFAULT_SIZE = 8;

/** One micro-op, or a snoop. */
export interface Operation {
  type: 'operation';
  kind: Kind;
  /** The `Flag` bits that the line states. */
  flags: number;
  /** Whether the line starts with `+`. */
  continues: boolean;
  pc: Operand | undefined;
  length: number | undefined;
  addressSources: number[];
  dataSources: number[];
  destinations: number[];
  address: Operand | undefined;
  size: Operand;
  value: Operand | undefined;
  latency: Operand;
  /** The `C` of `taken if C`. */
  condition: Operand | undefined;
  /** Of the keyword. */
  place: Place;
}

export interface MemoryLine {
  type: 'memory';
  address: Operand;
  size: Operand;
  value: Operand;
  place: Place;
}

export interface TableLine {
  type: 'table';
  table: string;
  row: Operand;
  field: string;
  value: Operand;
  place: Place;
}

export type Directive =
  | { type: 'use'; id: string; place: Place }
  | { type: 'set'; key: string; value: string; place: Place }
  | MemoryLine
  | TableLine;

/** Labels and loop variables are in lower case. */
export type Statement =
  | Operation
  | Directive
  | { type: 'expect'; text: string; place: Place }
  | { type: 'label'; name: string; place: Place }
  | { type: 'repeat'; count: Operand; variable: string | undefined; place: Place }
  | { type: 'wrong'; place: Place }
  | { type: 'close'; place: Place };
