/** A job, under a key that covers all that its result depends on. */
import { basename } from 'node:path';
import { version } from '../../../package.json';
import { workerScript } from '../../formats/worker-source';
import { isProgram, openInput } from '../../machine/input';
import type { Machine } from '../../machine/machine';
import type { MachineRequest } from '../../machine/request';
import { InputError } from '../../trace/input-error';
import type { Failure, Job } from '../job';
import { portablePath } from '../launch';
import { type Digests, type Sources, hashOf } from './digests';
import type { InputPart } from './inputs';

export interface Digested extends Sources {
  /** As it was when the key was made. */
  readonly digest: string;
}

/** Plain data, so that a cluster's task needs no study file. */
export interface Run {
  readonly key: string;
  readonly label: string;
  readonly job: Job;
  /** The same for all runs of one region of one input, which take about as long as each other. */
  readonly workload: string;
  readonly sources: readonly Digested[];
  /** What was found wrong before it could start. */
  readonly refusal?: Failure;
}

/** What a look at an input's files shows. */
export interface Survey extends Pick<Run, 'workload' | 'sources'> {
  /** A trace's own `use` and `set` lines. */
  readonly preamble: MachineRequest;
  readonly isProgram: boolean;
  readonly fault?: string;
}

export const NO_REQUEST: MachineRequest = { use: [], set: [] };

async function digested(
  files: readonly string[],
  folders: readonly string[],
  digests: Digests,
): Promise<Digested> {
  return { files, folders, digest: await digests.ofSources({ files, folders }) };
}

/** A development build changes under one version number, so the code that simulates is a source too. */
export const buildOf = (digests: Digests): Promise<Digested> =>
  digested(['study-worker.js', 'trace-worker.js'].map(workerScript), [], digests);

function describe({ path, cpu }: Job['input']): Pick<Survey, 'preamble' | 'isProgram'> {
  const input = openInput(path, { cpu });
  input.close();
  return { preamble: { use: input.preamble.use, set: input.preamble.set }, isProgram: isProgram(input) };
}

export async function survey(
  { input, region, fault }: InputPart,
  build: Digested,
  digests: Digests,
): Promise<Survey> {
  const { path, cpu, args = [], stdin, readable = [], cwd = '.' } = input;
  try {
    if (fault !== undefined) throw new InputError(fault);
    const stamp = `${await digests.ofFile(path)} ${build.digest}`;
    const description = await digests.remember(`head ${JSON.stringify([path, cpu])}`, stamp, () =>
      describe(input),
    );
    const own = await digested([path, ...(stdin ? [stdin] : [])], readable, digests);
    // A program has its file's name on its stack, and finds its files from its working folder.
    const world = description.isProgram && [
      basename(path),
      args,
      readable.map((folder) => portablePath(cwd, folder)),
    ];
    return {
      ...description,
      sources: [build, own],
      workload: hashOf([own.digest, cpu?.toString(), world, region]),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      preamble: NO_REQUEST,
      isProgram: false,
      sources: [],
      workload: hashOf([input, region]),
      fault: error.message,
    };
  }
}

/** As much of a machine as a key needs. */
export interface MachineIdentity {
  readonly settings: string;
  readonly pluginFiles: readonly string[];
}

export const identityOf = ({ description, plugins }: Machine): MachineIdentity => ({
  settings: hashOf(Object.entries(description).sort(([one], [other]) => (one < other ? -1 : 1))),
  pluginFiles: plugins.flatMap(({ sources }) => sources),
});

export async function runOf(
  label: string,
  job: Job,
  surveyed: Survey,
  { settings, pluginFiles }: MachineIdentity,
  digests: Digests,
): Promise<Run> {
  const { workload, fault } = surveyed;
  const sources = [
    ...surveyed.sources,
    ...(pluginFiles.length > 0 ? [await digested(pluginFiles, [], digests)] : []),
  ];
  const key = hashOf([
    version,
    sources.map(({ digest }) => digest),
    workload,
    settings,
    job.countsAccesses === true,
    fault,
  ]);
  return {
    key,
    label,
    job,
    workload,
    sources,
    refusal: fault === undefined ? undefined : { cause: 'input', message: fault },
  };
}

/** A result must not be kept under the key of files that it did not come from. */
export async function changeSince({ sources }: Run, digests: Digests): Promise<Failure | undefined> {
  try {
    for (const group of sources) {
      if ((await digests.ofSources(group)) === group.digest) continue;
      const suspects = [...group.files, ...group.folders].join(' or ');
      return { cause: 'input', message: `${suspects} changed after the sweep began; sweep again` };
    }
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return { cause: 'input', message: error.message };
    throw error;
  }
}
