import { resolve } from 'node:path';
import { z } from 'zod';
import { parseQuantity } from '../machine/quantity';
import { InputError } from '../trace/input-error';

export const PLACE = { file: 'launch configuration' };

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

const machine = {
  use: listOf(z.string(), 'ids'),
  set: z.record(z.string(), z.unknown(), 'expected an object, such as { "rob": 128 }').default({}),
  config: path.optional(),
};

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
  ...machine,
  compare: z
    .strictObject(
      { ...machine, alone: flag.default(false) },
      'expected an object with "use", "set", "config" or "alone", such as { "use": ["blind"] }',
    )
    .optional(),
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
