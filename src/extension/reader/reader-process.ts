/** Reads pages of the trace that its argument names. A read blocks, so it must not run in the extension host. */
import { openTrace } from '../../formats/open-trace';
import { pageText } from '../../formats/pages';
import { InputError } from '../../trace/input-error';
import type { Trace } from '../../trace/trace';
import type { Reply } from './messages';

const path = process.argv[2];
let trace: Trace | undefined;

function read(page: number): Reply {
  try {
    trace ??= openTrace(path, { rewindable: true });
    const text = pageText(trace, page);
    const { format, compression, warnings } = trace;
    return { format, compression, warnings, text };
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    console.error(error);
    return { error: `${path}: the reader failed: ${String(error)}` };
  }
}

process.on('message', (page: number) => process.send!(read(page)));
process.on('disconnect', () => process.exit());
