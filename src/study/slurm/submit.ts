import { rmSync } from 'node:fs';
import { workerScript } from '../../formats/worker-source';
import { InputError } from '../../trace/input-error';
import type { Run } from '../sweep/run';
import { arrayLimit, sbatch } from './commands';
import { type JobArray, createArray, scriptOf } from './job-array';

export interface SlurmOptions {
  readonly partition?: string;
  readonly time?: string;
  readonly mem?: string;
  /** Further options of sbatch. */
  readonly sbatch?: readonly string[];
  readonly perTask?: number;
}

/** With any of these, the tasks could not be found in the queue, or their logs on the disk. */
const OWN_OPTION =
  /^(--(array|job-name|chdir|output|error|wrap|wait|test-only|clusters?)(=|\s|$)|-[aJDoeWM])/;

/** An option and its value may be written as one word or as two. */
function wordsOf(option: string): string[] {
  const place = { file: '--sbatch' };
  const [, name, value] = /^(--?[a-z][\w-]*)(?:\s+(.*)|\S.*)?$/is.exec(option.trim()) ?? [];
  if (!name)
    throw new InputError(`expected one of sbatch's options, such as --account=lab, not "${option}"`, place);
  if (OWN_OPTION.test(name))
    throw new InputError(`${name} would hide the tasks from Misspec; leave it out`, place);
  return value ? [name, value] : [option.trim()];
}

export const requestOf = ({ partition, time, mem, sbatch = [] }: SlurmOptions): string[] => [
  ...Object.entries({ partition, time, mem }).flatMap(([name, value]) =>
    value === undefined ? [] : `--${name}=${value}`,
  ),
  ...sbatch.flatMap(wordsOf),
];

const inGroupsOf = <Item>(size: number, items: readonly Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );

/** Where Slurm adds its own last words to the log. It expands `%` in the whole path, and drops a backslash. */
const outputOf = ({ folder }: JobArray, index: string): string =>
  folder.includes('\\') ? '/dev/null' : `${folder.replaceAll('%', '%%')}/${index}.log`;

const argumentsFor = (array: JobArray, isArray: boolean): string[] => [
  `--job-name=${array.name}`,
  `--chdir=${array.folder}`,
  ...(isArray ? [`--array=0-${array.tasks.length - 1}`] : []),
  `--output=${outputOf(array, isArray ? '%a' : '0')}`,
  '--open-mode=append',
  scriptOf(array),
  process.execPath,
  workerScript('misspec.js'),
  array.folder,
];

/** In as many arrays as the site's limit calls for. Those before a refusal stay in the queue. */
export async function submit(
  runs: readonly Run[],
  results: string,
  options: SlurmOptions,
  onSubmitted: (id: string, array: JobArray) => void,
): Promise<void> {
  if (runs.length === 0) return;
  const request = requestOf(options);
  const limit = await arrayLimit();
  for (const tasks of inGroupsOf(Math.max(limit, 1), inGroupsOf(options.perTask ?? 1, runs))) {
    const array = createArray(results, tasks);
    try {
      onSubmitted(await sbatch([...request, ...argumentsFor(array, limit > 0)]), array);
    } catch (error) {
      rmSync(array.folder, { recursive: true, force: true });
      throw error;
    }
  }
}
