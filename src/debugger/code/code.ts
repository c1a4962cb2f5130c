import type { MicroOp } from '../../trace/micro-op';
import type { Document, Site } from '../site';
import type { Guest } from './guest';

/** What finds one executed instruction. A trace goes by its position and its record's line, a program by its PC. */
export interface Instance {
  readonly position: number;
  readonly line: number;
  readonly pc: bigint;
}

export interface Location {
  /** None where there is nothing to show, as for code that a program has generated. */
  readonly site?: Site;
  /** As in `loop.mtrace:4` or `histogram.c:11`; empty if unknown. */
  readonly where: string;
  /** The function. */
  readonly routine?: string;
  /** The source line, for an instruction that was compiled from one. */
  readonly source?: string;
}

/** The instructions that a breakpoint stands for. With `site`, a stop at one of the PCs is shown there. */
export type Spot = { line: number } | { position: number } | { pcs: readonly bigint[]; site?: Site };

/** The code being debugged: a trace or a program. */
export interface Code {
  /** For the end of a run, for an access's value, and for what ends a wrong path. */
  readonly words: { readonly end: string; readonly value: string; readonly deadEnd: string };
  /** Registers, memory and symbols, which a trace lacks. */
  readonly guest?: Guest;
  readonly warnings: readonly string[];

  locate(instance: Instance): Location;
  /** Whether the instruction is the user's own, and not a library's. */
  isOwn(pc: bigint): boolean;
  /** The instruction that a table's `origin` field remembers. */
  origin(value: number): Location & { name: string };
  /** None where the kind of operation is all that is known. */
  mnemonic(pc: bigint): string | undefined;
  text(record: MicroOp): string;
  registerName(register: number): string;

  /** Tells the instances of a line that the client names. */
  instancesOf(site: Site): (instance: Instance) => boolean;
  /** Tells the lines of a document that show an instruction. Of a trace's file, that is the line of its `origin`. */
  linesIn(document: Document): (instruction: { pc: bigint; origin: number }) => number[];
  /** Moves on to a line that has code. Throws an InputError if there is none. */
  breakpointAt(site: Site): { line: number; spot: Spot };
  /** Where a breakpoint on the functions of that name stops. */
  functionEntries(name: string): bigint[];
  functionNames(): string[];

  pageName(page: number): string;
  /** None past the end. */
  pageText(page: number): string | undefined;
  close(): void;
}
