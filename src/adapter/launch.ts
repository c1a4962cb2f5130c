import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { codeOf } from '../debugger/code/code-of';
import { Debugger } from '../debugger/debugger';
import { type GuestOptions, openInput } from '../machine/input';
import { readMachineFile } from '../machine/machine-file';
import { parseQuantity } from '../machine/quantity';
import { createSimulation } from '../machine/simulation';
import { loadPlugins } from '../plugins/load';
import { InputError } from '../trace/input-error';
import { describeSystemError } from '../trace/system-error';

const PLACE = { file: 'launch configuration' };

const count = z.preprocess(
  (value) => (typeof value === 'string' ? (parseQuantity(value) ?? value) : value),
  z.int('expected a count, such as 5000 or "2M"').min(0, 'a count cannot be negative'),
);
const path = z.string('expected the path of a file').min(1, 'expected the path of a file');
const folder = z.string('expected the path of a folder');
const flag = z.boolean('expected true or false');

const isName = (value: unknown): value is string => typeof value === 'string' && /^[^\d\s+-]/.test(value);
const countOrSymbol = z.unknown().transform((value, context) => {
  if (isName(value)) return value;
  const { data, error } = count.safeParse(value);
  if (error) context.addIssue(error.issues[0].message);
  return data;
});

/** One item may stand alone. */
const listOf = (item: z.ZodType<string>, what: string): z.ZodType<string[]> =>
  z
    .preprocess(
      (value) => (typeof value === 'string' ? [value] : value),
      z.array(item, `expected a list of ${what}`),
    )
    .default([]);

const launchSchema = z.object({
  program: path,
  cwd: folder.default('.'),
  args: z
    .array(
      z.union([z.string(), z.number().transform(String)], 'expected text'),
      'expected a list, such as ["-n", "5"]',
    )
    .default([]),
  stdin: path.optional(),
  readable: listOf(folder, 'folders'),
  writable: listOf(folder, 'folders'),
  pathMap: z.record(z.string(), folder, 'expected an object, such as { "/build/src": "src" }').default({}),
  justMyCode: flag.default(true),
  cpu: z.union([z.string(), z.number()], "expected a CPU's name or number").optional(),
  use: listOf(z.string(), 'ids'),
  set: z.record(z.string(), z.unknown(), 'expected an object, such as { "rob": 128 }').default({}),
  config: path.optional(),
  plugins: listOf(path, 'files'),
  offer: listOf(path, 'files'),
  skip: countOrSymbol.optional(),
  warmup: count.optional(),
  max: count.optional(),
  stopOnEntry: flag.default(false),
  stopOnEnd: flag.default(true),
  noDebug: flag.default(false),
  pageUris: flag.default(false),
});

export type LaunchSettings = z.infer<typeof launchSchema>;

export function readLaunchSettings(given: unknown): LaunchSettings {
  const { data, error } = launchSchema.safeParse(given ?? {});
  if (data) return { ...data, program: resolve(data.cwd, data.program) };
  const [{ path, message }] = error.issues;
  throw new InputError(`"${path.join('.')}": ${message}`, PLACE);
}

/** Takes text for the client's console. */
export type Print = (category: 'stdout' | 'stderr' | 'console', text: string) => void;

function readInput(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot read the program's "stdin": ${describeSystemError(error)}`, { file });
  }
}

function guestOptions({ cwd, args, stdin, readable, writable }: LaunchSettings, print: Print): GuestOptions {
  // A character may be split between two writes.
  const decoders = { 1: new TextDecoder(), 2: new TextDecoder() };
  return {
    args,
    cwd: resolve(cwd),
    stdin: stdin === undefined ? undefined : readInput(resolve(cwd, stdin)),
    readable: readable.map((folder) => resolve(cwd, folder)),
    writable: writable.map((folder) => resolve(cwd, folder)),
    onOutput: (descriptor, bytes) =>
      print(descriptor === 1 ? 'stdout' : 'stderr', decoders[descriptor].decode(bytes, { stream: true })),
    onRefusal: (message) => print('console', `warning: ${message}\n`),
  };
}

export function launch(settings: LaunchSettings, print: Print): Debugger {
  const { program, cwd, use, set, config, cpu, justMyCode } = settings;
  const pathMap = Object.fromEntries(
    Object.entries(settings.pathMap).map(([from, to]) => [from, resolve(cwd, to)]),
  );
  const inFolder = (file: string): string => resolve(cwd, file);
  const requests = [
    ...(config === undefined ? [] : [readMachineFile(inFolder(config))]),
    {
      use: use.map((id) => ({ id, place: PLACE })),
      set: Object.entries(set).map(([key, value]) => ({ key, value, place: PLACE })),
      ...loadPlugins(settings.plugins.map(inFolder), settings.offer.map(inFolder), (text) =>
        print('console', text),
      ),
    },
  ];
  const input = openInput(program, { rewindable: true, cpu, guest: guestOptions(settings, print) });
  try {
    const simulation = createSimulation(input, requests, settings);
    return new Debugger(simulation, codeOf(simulation, pathMap), { justMyCode });
  } catch (error) {
    input.close();
    throw error;
  }
}
