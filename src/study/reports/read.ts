/** Takes the results out of a report.html or a results.json that anyone may have written. */
import { type ParseError, parse } from 'jsonc-parser';
import * as z from 'zod';
import { encodingOf } from '../../language/text-lines';
import { InputError } from '../../trace/input-error';
import { RESULTS_VERSION, type Results } from '../results';

const DATA = /<script\s[^<>]*id="misspec-results"[^<>]*>([^<]*)/;

function resultsSchema(): z.ZodType<Results> {
  const text = z.string();
  const texts = z.array(text);
  const count = z.int().min(0);
  const value = z.union([text, z.number(), z.boolean()]);
  const point = z.record(text, value);
  const figures = z.record(text, z.number());
  // Unknown keys are dropped, so a launch has no plugins and no writable folders.
  const launch = z.object({
    program: text,
    cpu: z.union([text, z.number()]).optional(),
    args: texts.optional(),
    stdin: text.optional(),
    readable: texts.optional(),
    cwd: text.optional(),
    skip: z.union([count, text]).optional(),
    warmup: count.optional(),
    max: count.optional(),
    use: texts,
    set: point,
  });
  const failure = z.object({ cause: z.enum(['input', 'checker', 'crash']), message: text });
  const row = z.object({
    input: text,
    machine: text,
    point,
    launch,
    figures: figures.optional(),
    failure: failure.optional(),
    warnings: texts,
  });
  const claim = z.object({
    claim: text,
    paper: text.optional(),
    ours: text,
    holds: z.boolean().nullable(),
    note: text.optional(),
  });
  return z.object({
    misspecResults: z.literal(RESULTS_VERSION),
    version: text,
    title: text,
    paper: text.optional(),
    inputs: texts,
    machines: texts,
    baseline: text,
    varied: z.record(text, z.array(value).min(1)),
    rows: z.array(row),
    means: z.array(z.object({ machine: text, point, inputs: count, figures })),
    claims: z.array(claim),
  });
}

export function readReport(bytes: Uint8Array, file: string): Results {
  const fail = (reason: string): never => {
    throw new InputError(reason, { file });
  };
  const damaged = (why: string): never =>
    fail(`the report is damaged (${why}); run its sweep or comparison again to write it anew`);
  const foreign = (): never => fail('this is not a report.html or a results.json that Misspec wrote');

  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  const json = /^\s*</.test(text) ? (DATA.exec(text)?.[1] ?? foreign()) : text;
  const errors: ParseError[] = [];
  const data: unknown = parse(json, errors, { allowTrailingComma: true });
  const format = (data as { misspecResults?: unknown } | null | undefined)?.misspecResults ?? foreign();
  if (typeof format === 'number' && format > RESULTS_VERSION)
    fail(`the report has format ${format}, and this Misspec reads format ${RESULTS_VERSION}; update Misspec`);
  if (errors.length > 0) damaged('its data is cut short, or is not JSON');
  const { data: results, error } = resultsSchema().safeParse(data);
  return results ?? damaged(`${error.issues[0].path.join('.')}: ${error.issues[0].message}`);
}
