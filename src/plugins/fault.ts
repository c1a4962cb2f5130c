import { InputError, type Place } from '../trace/input-error';

/** A plugin's code has thrown, or has broken a rule of its slot. */
export class PluginFault extends InputError {}

/** The innermost call that lies in one of the files. A column would be that of the compiled text. */
function placeIn(stack: string, files: readonly string[]): Place | undefined {
  for (const frame of stack.split('\n').filter((line) => /^\s+at /.test(line))) {
    const [, start, line] = /^(.*):(\d+):\d+\)?$/.exec(frame) ?? [];
    const file = files.find((one) => start?.endsWith(`(${one}`) || start?.endsWith(` ${one}`));
    if (file) return { file, line: Number(line) };
  }
  return undefined;
}

/** `files` are the plugin's, its own first. `when` completes the message. */
export function faultOf(thrown: unknown, files: readonly string[], when: string): InputError {
  if (thrown instanceof InputError) return thrown;
  const { name, message, stack = '' } = thrown instanceof Error ? thrown : new Error(String(thrown));
  const what = `${name === 'Error' ? '' : `${name}: `}${message.split('\n')[0]}`;
  const fault = new PluginFault(`${what} (${when})`, placeIn(stack, files) ?? { file: files[0] });
  return Object.assign(fault, { cause: thrown });
}
