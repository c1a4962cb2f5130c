import { setFlagsFromString } from 'node:v8';

/**
 * The simulator is written as thousands of calls to tiny accessors. V8's default budgets leave many of them as real
 * calls, which slows a run. These change no result.
 */
const FLAGS = [
  // A field's `set` is a few bytes over the size below which V8 always inlines.
  '--max-inlined-bytecode-size-small=34',
  '--max-inlined-bytecode-size-absolute=30000',
  '--min-inlining-frequency=0.001',
];

export function hintCompiler(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
