import { InputError } from '../trace/input-error';
import type { Expectation, Preamble } from '../trace/trace';
import { Assembler, type Item } from './assembler';
import { Bindings, addToPreamble, instantiate } from './instantiate';
import { splitLines } from './text-lines';

/** How many times at most a line inside loops is tried. Loops that run longer are tried at both ends. */
const TRIALS_PER_LINE = 256n;
/** A loop with a long body gets fewer, down to its first and last iterations. */
const TRIALS_PER_LOOP = 1n << 16n;

export interface Diagnosis {
  /** In the order of the text, and one for a place. */
  errors: InputError[];
  /** The directives that were sound, for the checks that need the catalogue. */
  preamble: Preamble;
  expectations: Expectation[];
  /** The PC of each label, by its name in lower case. */
  labels: ReadonlyMap<string, bigint>;
}

const ENOUGH = new Error('the limit of errors is reached');

/** Finds the errors of a text, in time that does not grow with its repeat counts. It stops at `limit` errors. */
export function diagnose(text: string, file: string, limit = Infinity): Diagnosis {
  const steps = diagnoseInSteps(splitLines(text.replace(/^\ufeff/, '')), file, limit);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** As `diagnose`, with a chance to pause after each line that is read or tried. */
export function* diagnoseInSteps(
  lines: Iterable<string>,
  file: string,
  limit: number,
): Generator<void, Diagnosis> {
  const errors = new Map<string, InputError>();
  const report = (error: InputError): void => {
    const key = `${error.place?.line}:${error.place?.column}`;
    if (!errors.has(key)) errors.set(key, error);
    if (errors.size >= limit) throw ENOUGH;
  };
  const assembler = new Assembler(file, report);
  const { preamble, expectations, labels } = assembler;
  const bindings = new Bindings(labels);

  function reporting<Result>(attempt: () => Result): Result | undefined {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return void report(error);
    }
  }

  function* check(item: Item, trials: bigint): Generator<void> {
    if (item.type === 'placed') reporting(() => instantiate(item, bindings));
    else if (item.type !== 'loop') reporting(() => addToPreamble(item, bindings, preamble));
    else {
      const { count, variable, body } = item;
      const affordable = 2n + TRIALS_PER_LOOP / BigInt(body.length + 1);
      const tried = variable === undefined ? 1n : trials < affordable ? trials : affordable;
      const iterations = sample(reporting(() => bindings.resolve(count)) ?? 0n, tried);
      for (const iteration of iterations) {
        if (variable !== undefined) bindings.variables.set(variable, iteration);
        for (const inner of body) yield* check(inner, trials / BigInt(iterations.length));
      }
      if (variable !== undefined) bindings.variables.delete(variable);
    }
    yield;
  }

  try {
    for (const line of lines) {
      assembler.addLine(line);
      for (let item = assembler.take(); item; item = assembler.take()) yield* check(item, TRIALS_PER_LINE);
      yield;
    }
    assembler.end();
    for (let item = assembler.take(true); item; item = assembler.take(true))
      yield* check(item, TRIALS_PER_LINE);
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
  return { errors: [...errors.values()].sort(byPlace), preamble, expectations, labels };
}

/** Every iteration if the trials suffice. Otherwise the first few and the last few, leaving trials for inner loops. */
function sample(count: bigint, trials: bigint): bigint[] {
  const length = count <= trials ? count : trials < 16n ? (trials < 2n ? 1n : 2n) : trials / 8n;
  return Array.from({ length: Number(length) }, (_, index) => {
    const position = BigInt(index);
    return position * 2n < length ? position : count - length + position;
  });
}

const byPlace = ({ place: a }: InputError, { place: b }: InputError): number =>
  (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0);
