import { InputError } from '../trace/input-error';
import type { Expectation, Preamble } from '../trace/trace';
import { Assembler, type Item } from './assembler';
import { Bindings, addToPreamble, instantiate } from './instantiate';
import { splitLines } from './text-lines';

/** How many times at most a line inside loops is tried. Loops that run longer are tried at both ends. */
const TRIALS_PER_LINE = 256n;

export interface Diagnosis {
  /** In the order of the text, and one for a place. */
  errors: InputError[];
  /** The directives that were sound, for the checks that need the catalogue. */
  preamble: Preamble;
  expectations: Expectation[];
}

/** Finds the errors of a text, in time that does not grow with its repeat counts. It stops at `limit` errors. */
export function diagnose(text: string, file: string, limit = Infinity): Diagnosis {
  const errors = new Map<string, InputError>();
  const report = (error: InputError): void => {
    const key = `${error.place?.line}:${error.place?.column}`;
    if (!errors.has(key) && errors.size < limit) errors.set(key, error);
  };
  const assembler = new Assembler(file, report);
  const { preamble, expectations } = assembler;
  const bindings = new Bindings(assembler.labels);

  function check(item: Item, trials: bigint): void {
    try {
      if (item.type === 'placed') instantiate(item, bindings);
      else if (item.type !== 'loop') addToPreamble(item, bindings, preamble);
      else {
        const iterations = sample(bindings.resolve(item.count), item.variable === undefined ? 1n : trials);
        for (const iteration of iterations) {
          if (item.variable !== undefined) bindings.variables.set(item.variable, iteration);
          for (const inner of item.body) check(inner, trials / BigInt(iterations.length));
        }
        if (item.variable !== undefined) bindings.variables.delete(item.variable);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      report(error);
    }
  }

  function checkReadyItems(atEnd: boolean): void {
    for (let item = assembler.take(atEnd); item; item = assembler.take(atEnd)) check(item, TRIALS_PER_LINE);
  }

  for (const line of splitLines(text.replace(/^\ufeff/, ''))) {
    if (errors.size >= limit) break;
    assembler.addLine(line);
    checkReadyItems(false);
  }
  assembler.end();
  checkReadyItems(true);
  return { errors: [...errors.values()].sort(byPlace), preamble, expectations };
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
