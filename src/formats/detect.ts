import { InputError } from '../trace/input-error';
import { cbp2025, cvp1 } from './cbp/format';
import { champSim, cloudsuite } from './champsim/format';
import { describeForeignFile, describeUnknownFile } from './foreign-files';
import type { Format, Head } from './format';
import { execlog } from './logs/execlog';
import { gem5Exec } from './logs/gem5/format';
import { spike } from './logs/spike';
import { mtrace } from './mtrace';

/** Of two equal fits, the earlier wins. */
const FORMATS: Format[] = [champSim, cloudsuite, cbp2025, cvp1, spike, execlog, gem5Exec, mtrace];

/** How much content the choice rests on. */
export const HEAD_BYTES = 256 * 1024;

/** The format of a file's content. Its name plays no part. */
export function detectFormat(file: string, head: Head): Format {
  if (head.bytes.length === 0) throw new InputError('the file is empty', { file });
  const foreign = describeForeignFile(head);
  if (foreign !== undefined) throw new InputError(foreign, { file });
  const verdicts = FORMATS.map((format) => ({ format, ...format.probe(head) }));
  const best = verdicts.reduce((best, verdict) => (verdict.fit > best.fit ? verdict : best));
  if (best.fit > 0) return best.format;
  const [objection] = verdicts.flatMap((verdict) => verdict.objection ?? []).sort((a, b) => b.at - a.at);
  throw new InputError(objection?.reason ?? describeUnknownFile(head), { file });
}

/** For a file that ends before its first instruction. */
export const noInstructions = (file: string): InputError =>
  new InputError('the file holds no instructions', { file });
