import { writeWhole } from '../output-file';
import { kanataText } from './kanata/writer';
import type { LogFormat } from './log-format';
import type { TimelineRow } from './model';
import { o3PipeViewText } from './o3pipeview/writer';

const WRITERS: Record<LogFormat, (rows: Iterable<TimelineRow>) => Iterable<string>> = {
  Kanata: kanataText,
  O3PipeView: o3PipeViewText,
};

const BUFFERED_CHARACTERS = 1 << 16;

/** The format that an output's name asks for, if it is a log's. */
export const logFormatNamedBy = (path: string): LogFormat | undefined =>
  (Object.keys(WRITERS) as LogFormat[]).find((format) =>
    path.toLowerCase().endsWith(`.${format.toLowerCase()}`),
  );

/** Writes the rows of a run as they come. If they throw, the file stays as it was. */
export function writeTimelineLog(path: string, format: LogFormat, rows: Iterable<TimelineRow>): void {
  writeWhole(path, (write) => {
    let buffered = '';
    for (const text of WRITERS[format](rows)) {
      buffered += text;
      if (buffered.length < BUFFERED_CHARACTERS) continue;
      write(buffered);
      buffered = '';
    }
    write(buffered);
  });
}
