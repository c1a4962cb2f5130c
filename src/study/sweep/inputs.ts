/** A study's inputs, with patterns expanded, regions listed and names made unique. */
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Region } from '../../machine/feeds';
import { InputError } from '../../trace/input-error';
import type { JobInput } from '../job';
import { portablePath } from '../launch';
import { filesMatching, isPattern } from './glob';
import { readSimpoints } from './simpoints';
import type { Location, StudyFile } from './study-file';
import type { WrittenInput } from './study-schema';

export interface InputPart {
  readonly input: JobInput;
  readonly region: Region;
  readonly weight: number;
  /** Why it cannot run. */
  readonly fault?: string;
}

export interface StudyInput {
  readonly name: string;
  readonly parts: readonly InputPart[];
}

/** `names` run from the shortest to the most telling. */
interface Unnamed extends Pick<StudyInput, 'parts'> {
  readonly names: readonly string[];
}

const ENDINGS = /(?<=.)(\.(elf|mtrace|champsimtrace|champsim|trace|log|txt))?(\.(xz|gz|zst))?$/i;

const regionOf = (...layers: Region[]): Region => ({
  skip: layers.findLast(({ skip }) => skip !== undefined)?.skip || undefined,
  warmup: layers.findLast(({ warmup }) => warmup !== undefined)?.warmup || undefined,
  max: layers.findLast(({ max }) => max !== undefined)?.max,
});

function partsOf({ folder, written: study }: StudyFile, written: WrittenInput, path: string): InputPart[] {
  const at = (path: string): string => resolve(folder, path);
  const { args, stdin, readable, cpu, regions, simpoints } = written;
  const input: JobInput = {
    path,
    cpu,
    args: args?.map(String),
    stdin: stdin && at(stdin),
    readable: readable?.map(at),
    cwd: folder,
  };
  const whole = { input, region: regionOf(study, written), weight: 1 };
  if (regions) {
    return regions.map((region) => ({
      input: { ...input, path: at(region.path ?? path) },
      region: regionOf(whole.region, region),
      weight: region.weight,
    }));
  }
  if (!simpoints) return [whole];
  try {
    const files = { points: at(simpoints.points), weights: at(simpoints.weights) };
    const chosen = readSimpoints(files, simpoints.interval, whole.region.warmup ?? 0);
    return chosen.map(({ region, weight }) => ({ input, region: regionOf(region), weight }));
  } catch (error) {
    if (error instanceof InputError) return [{ ...whole, fault: error.message }];
    throw error;
  }
}

function check({ placeOf, placeOfKey }: StudyFile, written: WrittenInput, location: Location): void {
  if (written.path === undefined && !written.regions?.every(({ path }) => path))
    throw new InputError('an input needs a "path", or one in each of its "regions"', placeOf(location));
  const rival = (['regions', 'skip', 'max'] as const).find((key) => written[key] !== undefined);
  if (written.simpoints && rival)
    throw new InputError(
      `"simpoints" choose the regions, so leave "${rival}" out`,
      placeOfKey([...location, rival]),
    );
}

function expand(study: StudyFile, written: WrittenInput): Unnamed[] {
  const pattern = written.path ?? written.regions![0].path!;
  const exact = resolve(study.folder, pattern);
  const isExact = written.path === undefined || !isPattern(pattern) || existsSync(exact);
  const paths = isExact ? [exact] : filesMatching(pattern, study.folder);
  if (paths.length === 0) {
    const fault = `${exact}: no file matches this pattern`;
    return [
      { names: [written.name ?? pattern], parts: [{ input: { path: exact }, region: {}, weight: 1, fault }] },
    ];
  }
  return paths.map((path) => {
    const short = basename(path).replace(ENDINGS, '');
    const own = [short, [short, ...(written.args ?? [])].join(' '), portablePath(study.folder, path)];
    const { name } = written;
    const names = name === undefined ? own : paths.length === 1 ? [name] : own.map((end) => `${name}/${end}`);
    return { names, parts: partsOf(study, written, path) };
  });
}

/** Inputs that share a name take the first of their longer names that tells them all apart, or else a number. */
function named(inputs: readonly Unnamed[]): StudyInput[] {
  const namesakes = new Map<string, Unnamed[]>();
  for (const input of inputs)
    if (!namesakes.get(input.names[0])?.push(input)) namesakes.set(input.names[0], [input]);
  const wishes = inputs.map((input) => {
    const group = namesakes.get(input.names[0])!;
    const isTelling = (_: string, level: number): boolean =>
      new Set(group.map(({ names }) => names[level] ?? names[0])).size === group.length;
    return input.names.find(isTelling) ?? input.names[0];
  });
  const wished = new Set(wishes);
  const taken = new Set<string>();
  return inputs.map(({ parts }, index) => {
    const wish = wishes[index];
    let name = wish;
    for (let number = 2; taken.has(name) || (name !== wish && wished.has(name)); number++)
      name = `${wish} (${number})`;
    taken.add(name);
    return { name, parts };
  });
}

export const inputsOf = (study: StudyFile): StudyInput[] =>
  named(
    study.written.inputs.flatMap((entry, index) => {
      const written = typeof entry === 'string' ? { path: entry } : entry;
      check(study, written, ['inputs', index]);
      return expand(study, written);
    }),
  );
