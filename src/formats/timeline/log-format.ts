export type LogFormat = 'Kanata' | 'O3PipeView';

/** The format of the log that starts at this line, if one does. */
export function logFormatOf(line: string): LogFormat | undefined {
  if (/^\s*Kanata[\t ]+\d/.test(line)) return 'Kanata';
  return /O3PipeView:fetch:\d/.test(line) ? 'O3PipeView' : undefined;
}
