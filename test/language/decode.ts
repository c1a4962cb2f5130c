import { MtraceDecoder } from '../../src/language/decoder';
import { InputError } from '../../src/trace/input-error';

/** Decodes a whole file, handed over `step` bytes at a time. */
export function decode(content: string | Uint8Array, step = Infinity) {
  const bytes = Buffer.from(content);
  const decoder = new MtraceDecoder('t.mtrace');
  const ops = [];
  for (let at = 0; at < bytes.length; at += step)
    for (const op of decoder.push(bytes.subarray(at, at + step))) ops.push(op);
  for (const op of decoder.end()) ops.push(op);
  return { ops, preamble: decoder.preamble, expectations: decoder.expectations };
}

/** The `InputError` that `action` throws. */
export function refusal(action: () => unknown): InputError {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('the input was accepted');
}
