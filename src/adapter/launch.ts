import { resolve } from 'node:path';
import { z } from 'zod';
import { Debugger } from '../debugger/debugger';
import { openTrace } from '../formats/open-trace';
import { readMachineFile } from '../machine/machine-file';
import { parseQuantity } from '../machine/quantity';
import { createSimulation } from '../machine/simulation';
import { InputError } from '../trace/input-error';

const PLACE = { file: 'launch configuration' };

const count = z.preprocess(
  (value) => (typeof value === 'string' ? (parseQuantity(value) ?? value) : value),
  z.int('expected a count, such as 5000 or "2M"').min(0, 'a count cannot be negative'),
);
const path = z.string('expected the path of a file').min(1, 'expected the path of a file');
const flag = z.boolean('expected true or false');

const launchSchema = z.object({
  program: path,
  cwd: z.string('expected the path of a folder').default('.'),
  use: z
    .preprocess(
      (ids) => (typeof ids === 'string' ? [ids] : ids),
      z.array(z.string(), 'expected a list of ids'),
    )
    .default([]),
  set: z.record(z.string(), z.unknown(), 'expected an object, such as { "rob": 128 }').default({}),
  config: path.optional(),
  skip: count.optional(),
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

export function launch(settings: LaunchSettings): Debugger {
  const { program, cwd, use, set, config } = settings;
  const requests = [
    ...(config === undefined ? [] : [readMachineFile(resolve(cwd, config))]),
    {
      use: use.map((id) => ({ id, place: PLACE })),
      set: Object.entries(set).map(([key, value]) => ({ key, value, place: PLACE })),
    },
  ];
  const trace = openTrace(program, { rewindable: true });
  try {
    return new Debugger(createSimulation(trace, requests, settings));
  } catch (error) {
    trace.close();
    throw error;
  }
}
