/**
 * A job array's folder, with its script, its runs and its logs. The folder is made before the array is submitted and
 * has the job's name, so the queue can be asked about it even if the submitter died before it heard the job's id.
 */
import { randomBytes } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../formats/output-file';
import { makeReportFolder } from '../reports';
import { hashOf } from '../sweep/digests';
import type { Run } from '../sweep/run';

const FORMAT_VERSION = 1;
const NAME = /^misspec-\d{17}-[\da-f]{8}$/;

/** It is the same for every study: paths reach it as arguments, and names not at all. */
const SCRIPT = `#!/bin/sh
# The arguments are the paths of node, of misspec.js and of this array's folder.
task=\${SLURM_ARRAY_TASK_ID:-0}
exec "$1" "$2" sweep --task "$task" "$3" >>"$3/$task.log" 2>&1
`;

export interface JobArray {
  readonly name: string;
  readonly folder: string;
  /** The runs of each task. They are a copy, so the study file may change while the tasks wait. */
  readonly tasks: readonly (readonly Run[])[];
}

export const scriptOf = ({ folder }: JobArray): string => join(folder, 'task.sh');
export const logOf = ({ folder }: JobArray, index: number): string => join(folder, `${index}.log`);

/** Of the folder of an array. */
export const resultsOf = (folder: string): string => join(folder, '..', '..');

export function createArray(results: string, tasks: JobArray['tasks']): JobArray {
  const name = `misspec-${new Date().toISOString().replace(/\D/g, '')}-${randomBytes(4).toString('hex')}`;
  const array = { name, folder: join(results, 'slurm', name), tasks };
  makeReportFolder(array.folder);
  writeWhole(scriptOf(array), (write) => write(SCRIPT));
  const file = { misspecTasks: FORMAT_VERSION, checksum: hashOf(tasks), tasks };
  writeWhole(join(array.folder, 'tasks.json'), (write) => write(JSON.stringify(file)));
  return array;
}

export function readTasks(folder: string): JobArray['tasks'] | undefined {
  try {
    const { misspecTasks, checksum, tasks } = JSON.parse(
      readFileSync(join(folder, 'tasks.json'), 'utf8'),
    ) as Record<string, unknown>;
    return misspecTasks === FORMAT_VERSION && checksum === hashOf(tasks)
      ? (tasks as JobArray['tasks'])
      : undefined;
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The oldest first. */
export const arraysIn = (results: string): JobArray[] =>
  namesIn(join(results, 'slurm'))
    .filter((name) => NAME.test(name))
    .sort()
    .flatMap((name) => {
      const folder = join(results, 'slurm', name);
      const tasks = readTasks(folder);
      return tasks ? { name, folder, tasks } : [];
    });
