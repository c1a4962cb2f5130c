import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runMisspec } from './command-line';
import { type Directives, directivesOfFile } from './trace-directives';

export const PACKED_TEXT = /\.mtrace\.\w+$/i;

const PATIENCE_MILLISECONDS = 20_000;
/** A conversion spells these out, though they are the format's defaults. */
const IMPLIED = ['caches=ideal', 'pcShift=2'];

/** The `use` and `set` lines of a compressed text trace, which is unpacked in another process, as every trace is. */
export async function directivesOfPacked(file: string): Promise<Directives> {
  const folder = await mkdtemp(join(tmpdir(), 'misspec-'));
  try {
    const start = join(folder, 'start.mtrace');
    await runMisspec(['convert', '--max', '1', file, start], AbortSignal.timeout(PATIENCE_MILLISECONDS));
    const { use, set } = await directivesOfFile(start);
    const place = { file };
    return {
      use: use.map(({ id }) => ({ id, place })),
      set: set.flatMap(({ key, value }) =>
        IMPLIED.includes(`${key}=${String(value)}`) ? [] : { key, value, place },
      ),
      expect: [],
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
