/** What a study file may say. Ids and settings are checked later, against the catalogue. */
import { z } from 'zod';
import { parseQuantity } from '../../machine/quantity';
import { claimSchema } from '../claims';

const COUNT = 'expected a count, such as 5000 or "2M"';

const amount = (least: number, advice: string): z.ZodType<number> =>
  z.union([z.number(), z.string()], advice).transform((written, context) => {
    const value = parseQuantity(String(written));
    if (value !== undefined && value >= least) return value;
    context.addIssue(advice);
    return z.NEVER;
  });

const count = amount(0, COUNT);
const positive = amount(1, 'expected a count above 0, such as 5000 or "2M"');

const countOrSymbol = z.union([z.number(), z.string()], COUNT).transform((written, context) => {
  if (typeof written === 'string' && /^[^\d\s.+-]/.test(written)) return written;
  const { data } = count.safeParse(written);
  if (data === undefined) context.addIssue(COUNT);
  return data ?? z.NEVER;
});

const text = (advice: string): z.ZodString => z.string(advice).min(1, advice);
const path = text('expected the path of a file').refine(
  (path) => !path.includes('\0'),
  'a path holds no NUL',
);

/** One item may stand alone. */
const listOf = (item: z.ZodString, what: string): z.ZodType<string[]> =>
  z.union([z.array(item), item], `expected a list of ${what}`).transform((items) => [items].flat());

const region = {
  skip: countOrSymbol
    .optional()
    .describe("Instructions to pass over first, or a program's symbol to start at."),
  warmup: count.optional().describe('Instructions to simulate after those skipped, before counting starts.'),
  max: positive.optional().describe('Instructions to count. By default, all that are left.'),
};

const choice = {
  use: listOf(z.string("expected a mechanism's id"), 'mechanisms, such as ["blind"]')
    .optional()
    .describe('Mechanisms and presets. Within a slot the later one wins.'),
  set: z
    .record(z.string(), z.unknown(), 'expected an object, such as { "rob": 128 }')
    .optional()
    .describe('Settings of the core and of its mechanisms.'),
  config: path.optional().describe('A machine file, which "use" and "set" override.'),
};

const weightedRegion = z.strictObject(
  {
    path: path.optional().describe("The region's own file, where each region is a trace of its own."),
    ...region,
    weight: z
      .number('expected a weight, such as 0.25')
      .positive('a weight is above 0')
      .describe("The region's share of the whole. The weights need not add up to 1."),
  },
  'expected a region, such as { "skip": "1M", "max": "100K", "weight": 0.25 }',
);

const simpoints = z.strictObject(
  {
    points: path.describe("The file of SimPoint's -saveSimpoints: an interval and a cluster on each line."),
    weights: path.describe(
      "The file of SimPoint's -saveSimpointWeights: a weight and a cluster on each line.",
    ),
    interval: positive.describe('The instructions in one interval.'),
  },
  'expected an object with "points", "weights" and "interval"',
);

const inputPath = path.describe(
  'A program, a trace, or a pattern such as "traces/*.xz", relative to this file.',
);

const inputObject = z.strictObject({
  name: text('expected a name').optional().describe("The input's name in reports. By default, the file's."),
  path: inputPath.optional(),
  args: z
    .array(z.union([z.string(), z.number()], 'expected text'), 'expected a list, such as ["-n", "5"]')
    .optional()
    .describe("A program's arguments. Its working folder is that of this file."),
  stdin: path.optional().describe("The file that is a program's standard input."),
  readable: listOf(path, 'folders').optional().describe('Folders whose files a program may read.'),
  cpu: z
    .union([z.string(), z.number()], "expected a CPU's name or number")
    .optional()
    .describe('One CPU of a log that holds several.'),
  ...region,
  regions: z
    .array(weightedRegion, 'expected a list of regions')
    .min(1, 'expected at least one region')
    .optional()
    .describe('Weighted regions, which run apart and are reported as one input.'),
  simpoints: simpoints
    .optional()
    .describe('Weighted regions as SimPoint chose them. The warm-up is taken from before each.'),
});

const words = z.string('expected a machine in one line, such as "store-sets rob=64"');
const machine = z.union(
  [words, z.strictObject(choice)],
  'expected a machine, such as "store-sets rob=64" or { "use": ["blind"] }',
);

const range = z.strictObject({
  from: count.describe('The first value.'),
  to: count.describe('No value is above this one.'),
  step: positive.optional().describe('What is added to a value to give the next.'),
  times: amount(2, 'expected a whole factor from 2')
    .optional()
    .describe('What a value is multiplied by to give the next.'),
});

export const studySchema = z.strictObject(
  {
    $schema: z.string().optional().meta({ description: 'The schema, for an editor.', doNotSuggest: true }),
    title: text('expected a title').optional().describe("The reports' heading. By default, the file's name."),
    paper: text('expected text').optional().describe('The authors, title and year of the paper under study.'),
    inputs: z
      .array(
        z.union([inputPath, inputObject], 'expected a path, or an object with "path"'),
        'expected a list, such as ["traces/*.xz"]',
      )
      .min(1, 'expected at least one input')
      .describe('Programs and traces: paths, patterns or objects. Each runs on every machine.'),
    ...choice,
    ...region,
    machines: z
      .union(
        [z.array(words), z.record(z.string(), machine)],
        'expected a list, such as ["blind", "store-sets rob=64"], or an object of named machines',
      )
      .optional()
      .describe(
        'The machines to compare, as a list such as ["blind", "store-sets rob=64"] or by name. Each overrides the "config", "use" and "set" of the study.',
      ),
    baseline: text("expected a machine's name")
      .optional()
      .describe('The machine that speedups are over. By default, the first.'),
    vary: z
      .record(
        z.string(),
        z.union(
          [z.array(z.unknown()).min(1, 'expected at least one value'), range],
          'expected a list of values, or a range such as { "from": 32, "to": 256, "times": 2 }',
        ),
        'expected an object, such as { "rob": [64, 128] }',
      )
      .optional()
      .describe('Settings, each with a list or a range of values. Every combination runs.'),
    accesses: z
      .boolean('expected true or false')
      .optional()
      .describe('Count the reads, writes and searches of each table. It makes the runs slower.'),
    claims: z
      .array(claimSchema, 'expected a list of claims')
      .optional()
      .describe('Statements about the results, each of which is judged to hold or not.'),
  },
  'expected an object, such as { "inputs": ["a.elf"], "machines": ["blind", "store-sets"] }',
);

export type WrittenStudy = z.infer<typeof studySchema>;
export type WrittenInput = z.infer<typeof inputObject>;
export type WrittenRange = z.infer<typeof range>;
export type WrittenChoice = Pick<WrittenStudy, keyof typeof choice>;
