import { writeMtrace } from '../formats/mtrace-writer';
import { openTrace } from '../formats/open-trace';
import { grouped } from '../machine/simulation';
import { Progress } from './progress';

export function convert(input: string, output: string, { max }: { max?: number }): void {
  const trace = openTrace(input);
  const progress = new Progress();
  try {
    const { instructions } = writeMtrace(trace, output, {
      max,
      onProgress: (written) => progress.update(written, max ? written / max : trace.progress()),
    });
    progress.clear();
    for (const warning of trace.warnings) console.error(`warning: ${warning}`);
    console.log(`Wrote ${grouped(instructions)} instructions to ${output}`);
  } finally {
    progress.clear();
    trace.close();
  }
}
