import { writeMtrace } from '../formats/mtrace-writer';
import { openTrace } from '../formats/open-trace';
import { grouped } from '../machine/simulation';
import { InputError } from '../trace/input-error';
import { Progress } from './progress';

/** Such a name asks for something other than text, or is a precious input given in the wrong place. */
const OTHER_FORMAT = /\.(gz|xz|zstd?|bz2|zip|champsim|champsimtrace|kanata|o3pipeview|json|csv)$/i;

export function convert(input: string, output: string, { max }: { max?: number }): void {
  const extension = OTHER_FORMAT.exec(output)?.[0];
  if (extension)
    throw new InputError(
      `the output is .mtrace text, not ${extension}; give it a name that ends in .mtrace`,
      { file: output },
    );
  const trace = openTrace(input);
  const progress = new Progress();
  try {
    const { instructions, isWhole } = writeMtrace(trace, output, {
      max,
      onProgress: (written) => progress.update(written, max ? written / max : trace.progress()),
    });
    progress.clear();
    for (const warning of trace.warnings) console.error(`warning: ${warning}`);
    if (max !== undefined && instructions < max)
      console.error(
        `warning: The input has only ${grouped(instructions)} of the ${grouped(max)} instructions asked for.`,
      );
    if (!isWhole && trace.expectations.length > 0)
      console.error('warning: Only a part of the input was written, so its expect lines were left out.');
    // The output may itself be standard output.
    console.error(`Wrote ${grouped(instructions)} instruction${instructions === 1 ? '' : 's'} to ${output}`);
  } finally {
    progress.clear();
    trace.close();
  }
}
