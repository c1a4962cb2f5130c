/**
 * What a study found. It is `results.json`, and all that the reports and the claims read. A report's page reads it in a
 * browser, so no type here leads to one of Node's.
 */
import type { SettingValue } from '../pipeline/setting';

export const RESULTS_VERSION = 1;

/** The values of the settings that a study varies. */
export type Point = Readonly<Record<string, SettingValue>>;

/** By the names of `figures.ts`. One that has no value, such as a speedup over a failed run, is left out. */
export type Figures = Readonly<Record<string, number>>;

/** A run as launch.json would ask for it. Paths are relative to the folder of the results. */
export interface Launch {
  readonly program: string;
  readonly cpu?: string | number;
  readonly args?: readonly string[];
  readonly stdin?: string;
  readonly readable?: readonly string[];
  readonly cwd?: string;
  readonly skip?: number | string;
  readonly warmup?: number;
  readonly max?: number;
  readonly use: readonly string[];
  readonly set: Readonly<Record<string, SettingValue>>;
}

export interface Failure {
  /** A `crash` may not happen again: the process was killed, or ran out of memory. */
  readonly cause: 'input' | 'checker' | 'crash';
  readonly message: string;
}

/** One input on one machine at one point. With neither figures nor a failure, it has yet to run. */
export interface Row {
  readonly input: string;
  readonly machine: string;
  /** It lacks a setting that this machine does not have, so a baseline runs once beside another's curve. */
  readonly point: Point;
  /** Of weighted regions, the heaviest. */
  readonly launch: Launch;
  readonly figures?: Figures;
  readonly failure?: Failure;
  readonly warnings: readonly string[];
}

/** One machine at one point, over the inputs that every machine has figures for. */
export interface Mean {
  readonly machine: string;
  readonly point: Point;
  readonly inputs: number;
  readonly figures: Figures;
}

export interface ClaimVerdict {
  /** The claim in words, as the study gives it. */
  readonly claim: string;
  /** What the paper reports. */
  readonly paper?: string;
  /** What was measured, in words and figures. */
  readonly ours: string;
  /** Null if a run that it needs has no figures. */
  readonly holds: boolean | null;
  /** The study's remark, such as why the claim does not reproduce. */
  readonly note?: string;
}

export interface Results {
  readonly misspecResults: typeof RESULTS_VERSION;
  /** Of Misspec. */
  readonly version: string;
  readonly title: string;
  /** Authors, title and year. */
  readonly paper?: string;
  /** Names, in the study's order. */
  readonly inputs: readonly string[];
  readonly machines: readonly string[];
  /** The machine that speedups are over. */
  readonly baseline: string;
  /** Each varied setting's values, in the study's order. */
  readonly varied: Readonly<Record<string, readonly SettingValue[]>>;
  readonly rows: readonly Row[];
  readonly means: readonly Mean[];
  readonly claims: readonly ClaimVerdict[];
}
