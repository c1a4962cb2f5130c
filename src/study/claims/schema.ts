/** A claim as a study file states it. docs/claims.md is the manual. */
import { z } from 'zod';

const name = z.string().min(1);
const share = z.number().min(0);

const scope = {
  metric: name
    .optional()
    .describe('The figure to look at, such as violationsPki or readsPki.ssit. It is ipc unless stated.'),
  inputs: z.array(name).min(1).optional().describe('The inputs to look at, by name. All, unless stated.'),
  at: z
    .record(name, z.union([z.number(), z.string(), z.boolean()]))
    .optional()
    .describe('Values of varied settings. A check must hold at every value of one that is left open.'),
};

const on = z
  .enum(['mean', 'every', 'most', 'some'])
  .optional()
  .describe(
    'Where a check must hold: in the mean of the inputs (the default), on every one, on more than half, or on some.',
  );

const termFields = { machine: name.describe('A machine of the study.'), ...scope };
const term = z.union([name, z.strictObject(termFields)]);

const figure = z.union([
  name,
  z.strictObject({
    ...termFields,
    minus: term.optional().describe("Subtracts another machine's figure, for the gap between the two."),
    dividedBy: term.optional().describe("Divides by another machine's figure, after any subtraction."),
  }),
]);
const bound = z.union([z.number(), ...figure.options]).optional();

export const COMPARISONS = ['above', 'below', 'near', 'atMost', 'atLeast'] as const;
export const TRENDS = ['risesWith', 'fallsWith'] as const;
const RELATIONS = [...COMPARISONS, ...TRENDS];

/** The relations that each margin goes with. */
const MARGINS = {
  by: ['above', 'below', ...TRENDS],
  within: ['near'],
  times: ['atMost', 'atLeast'],
  tolerance: TRENDS,
} as const;

const either = (words: readonly string[]): string =>
  new Intl.ListFormat('en', { type: 'disjunction' }).format(words.map((word) => `"${word}"`));

const checkSchema = z
  .strictObject({
    of: figure.describe('The machine whose figure is checked.'),
    above: bound.describe('It is greater than this machine or number.'),
    below: bound.describe('It is less than this machine or number.'),
    near: bound.describe('It is about equal to this machine or number; "within" says how nearly.'),
    atMost: bound.describe('It does not exceed this machine or number, multiplied by "times".'),
    atLeast: bound.describe('It reaches this machine or number, multiplied by "times".'),
    risesWith: name.optional().describe('It rises as this varied setting grows.'),
    fallsWith: name.optional().describe('It falls as this varied setting grows.'),
    by: share
      .optional()
      .describe(
        'The least difference, as a share of the other figure or of the first of a trend: 0.1 is 10%.',
      ),
    within: share.optional().describe('The greatest difference, as a share of the other figure: 0.03 is 3%.'),
    times: z.number().positive().optional().describe('A factor on the other figure. 0 against 0 then fails.'),
    tolerance: share.optional().describe('How far a trend may turn back, as a share of its greatest figure.'),
    ...scope,
    on,
  })
  .superRefine((check, context) => {
    const refuse = (message: string, ...path: string[]): void =>
      context.addIssue({ code: 'custom', message, path });
    const stated = RELATIONS.filter((relation) => check[relation] !== undefined);
    if (stated.length !== 1) return refuse(`a check needs exactly one of ${either(RELATIONS)}`);
    if (stated[0] === 'near' && check.within === undefined) refuse('"near" needs "within"', 'near');
    for (const [margin, relations] of Object.entries<readonly string[]>(MARGINS))
      if (margin in check && !relations.includes(stated[0]))
        refuse(`"${margin}" goes with ${either(relations)}, not with "${stated[0]}"`, margin);
  });

export const claimSchema = z.strictObject({
  claim: name.describe('The claim in words.'),
  paper: name.optional().describe('What the paper reports.'),
  note: name.optional().describe('A remark, such as why the claim does not reproduce.'),
  ...scope,
  on,
  checks: z
    .array(checkSchema)
    .min(1, 'a claim needs at least one check')
    .describe("The claim holds if all of these do. Each may override the claim's metric, inputs, at and on."),
});

export type Claim = z.infer<typeof claimSchema>;
export type Check = Claim['checks'][number];
export type WrittenFigure = z.infer<typeof figure>;
export type Comparison = (typeof COMPARISONS)[number];
