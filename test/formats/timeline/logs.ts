import { onTestFinished } from 'vitest';
import { openTimelineLog } from '../../../src/formats/timeline/open-log';
import { InputError } from '../../../src/trace/input-error';
import { fileOf } from '../trace-files';

export async function openLog(path: string, options?) {
  const log = await openTimelineLog(path, options);
  onTestFinished(() => log.close());
  return log;
}

export const logOf = (content: string | Uint8Array) => openLog(fileOf(content));

/** As `line: reason`. Any outcome but an InputError fails the test. */
export async function complaintAbout(content: string | Uint8Array) {
  const error = await logOf(content).catch((thrown) => thrown);
  if (!(error instanceof InputError)) throw new Error('The log was not refused.', { cause: error });
  return `${error.place?.line}: ${error.reason}`;
}

/** A lane of a row, as in `fetch 1-2, execute 2-5 undone`. */
export const stagesOf = ({ spans }, lane = 0) =>
  spans
    .filter((span) => span.lane === lane)
    .map(({ stage, from, to, undone }) => `${stage} ${from}-${to}${undone ? ' undone' : ''}`)
    .join(', ');

/** `ticks` run from fetch to retirement. */
export function o3Record(sequence: number, ticks: number[], { store = 0, microPc = 0, text = 'nop' } = {}) {
  const middle = ['decode', 'rename', 'dispatch', 'issue', 'complete'].map(
    (name, at) => `${name}:${ticks[at + 1]}`,
  );
  return [
    `fetch:${ticks[0]}:0x00001000:${microPc}:${sequence}:${text}`,
    ...middle,
    `retire:${ticks[6]}:store:${store}`,
  ]
    .map((line) => `O3PipeView:${line}\n`)
    .join('');
}
