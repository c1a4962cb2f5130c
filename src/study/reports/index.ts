import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../formats/output-file';
import { InputError } from '../../trace/input-error';
import { describeSystemError } from '../../trace/system-error';
import type { Results } from '../results';
import { csvOf } from './csv';
import { pageOf } from './page';

export { describeResults } from './text';

const REPORTS: Readonly<Record<string, (results: Results) => string>> = {
  'results.json': (results) => `${JSON.stringify(results, undefined, 2)}\n`,
  'results.csv': csvOf,
  'report.html': pageOf,
};

export function makeReportFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`cannot make this folder: ${describeSystemError(error)}`, { file: folder });
  }
}

/** Returns the paths. The same results give the same bytes. */
export function writeReports(results: Results, folder: string): string[] {
  makeReportFolder(folder);
  return Object.entries(REPORTS).map(([name, render]) => {
    const path = join(folder, name);
    writeWhole(path, (write) => write(render(results)));
    return path;
  });
}
