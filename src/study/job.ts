/** One simulation and what comes of it, as plain data that can go to another process or to a file. */
import type { Region } from '../machine/feeds';
import type { Machine } from '../machine/machine';
import type { MachineRequest } from '../machine/request';
import type { TableCost } from '../machine/tables';
import type { Counts } from '../pipeline/statistics';
import type { Failure } from './results';

export type { Failure };

/** Paths are absolute. */
export interface JobInput {
  readonly path: string;
  readonly cpu?: string | number;
  readonly args?: readonly string[];
  /** A file. Without one, a program's standard input is empty. */
  readonly stdin?: string;
  readonly readable?: readonly string[];
  /** The folder from which a program opens files by relative names. */
  readonly cwd?: string;
}

/** The files of `--plugin` and of `--offer`. */
export interface PluginFiles {
  readonly plugin?: readonly string[];
  readonly offer?: readonly string[];
}

export interface Job {
  readonly input: JobInput;
  readonly region: Region;
  /** Later ones override earlier ones. */
  readonly requests: readonly Pick<MachineRequest, 'use' | 'set'>[];
  readonly plugins?: PluginFiles;
  readonly countsAccesses?: boolean;
  readonly profilesPcs?: boolean;
}

/** What happened at one PC. Every cycle of a run belongs to exactly one. */
export interface PcCounts extends Pick<
  Counts,
  'instructions' | 'cycles' | 'violations' | 'falseDependences' | 'replays' | 'branchMispredictions'
> {
  /** In hexadecimal. */
  pc: string;
  /** The mnemonic or the kind. */
  operation: string;
  /** The function and the source line, as far as they are known. */
  where: string;
}

export interface Measurement {
  readonly counts: Counts;
  readonly machine: Machine['description'];
  readonly tables: readonly TableCost[];
  readonly warnings: readonly string[];
  readonly pcs?: readonly PcCounts[];
}

export type Outcome =
  { measurement: Measurement; failure?: never } | { measurement?: never; failure: Failure };
