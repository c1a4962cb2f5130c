/** The outcomes of runs, a file for each. Any number of processes may share the folder, with no lock. */
import { readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../formats/output-file';
import type { Outcome } from '../job';
import { makeReportFolder } from '../reports';
import { hashOf } from './digests';
import type { Run } from './run';

const FORMAT_VERSION = 1;

/** A draft lives for milliseconds. The margin is for a stalled writer, and for hosts whose clocks differ. */
const ABANDONED_AFTER_MS = 3_600_000;

export interface Finding {
  readonly outcome: Outcome;
  readonly seconds: number;
}

interface RunFile extends Finding {
  readonly misspecRun: number;
  readonly key: string;
  readonly label: string;
  readonly checksum: string;
}

function read(path: string, key: string): Finding | undefined {
  try {
    const { misspecRun, outcome, seconds, checksum } = JSON.parse(readFileSync(path, 'utf8')) as RunFile;
    const isSound = misspecRun === FORMAT_VERSION && checksum === hashOf([key, outcome, seconds]);
    return isSound ? { outcome, seconds } : undefined;
  } catch {
    return undefined;
  }
}

export class Store {
  private readonly runs: string;

  constructor(readonly folder: string) {
    this.runs = join(folder, 'runs');
  }

  /** Makes the folder, and clears it of what killed processes left half written. */
  prepare(): void {
    for (const folder of [this.folder, this.runs]) {
      makeReportFolder(folder);
      for (const name of readdirSync(folder).filter((name) => /\.[\da-f]{8}\.partial$/.test(name))) {
        const draft = statSync(join(folder, name), { throwIfNoEntry: false });
        if (draft?.isFile() && Date.now() - draft.mtimeMs > ABANDONED_AFTER_MS)
          rmSync(join(folder, name), { force: true });
      }
    }
  }

  /** A file that is torn, foreign or of another format is as good as none. */
  find({ key, refusal }: Run): Finding | undefined {
    if (refusal) return { outcome: { failure: refusal }, seconds: 0 };
    return read(this.pathOf(key), key) ?? read(this.pathOfFailure(key), key);
  }

  isDone(run: Run): boolean {
    return this.find(run)?.outcome.measurement !== undefined;
  }

  /** A failure has a file of its own, so that it never replaces another process's measurement. */
  keep(run: Run, { outcome, seconds }: Finding): void {
    const { key, label } = run;
    const file: RunFile = {
      misspecRun: FORMAT_VERSION,
      key,
      label,
      seconds,
      outcome,
      checksum: hashOf([key, outcome, seconds]),
    };
    writeWhole(outcome.failure ? this.pathOfFailure(key) : this.pathOf(key), (write) =>
      write(`${JSON.stringify(file)}\n`),
    );
    if (!outcome.failure) this.forgetFailure(run);
  }

  forgetFailure({ key }: Run): void {
    rmSync(this.pathOfFailure(key), { force: true });
  }

  private pathOf(key: string): string {
    return join(this.runs, `${key}.json`);
  }

  private pathOfFailure(key: string): string {
    return join(this.runs, `${key}.failed.json`);
  }
}
