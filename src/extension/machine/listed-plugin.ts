/** A plugin as `misspec list --json` describes it: all that the editor needs, and none of its code. */
import { BUILT_IN, Catalogue } from '../../machine/catalogue';
import type { Mechanism } from '../../pipeline/mechanism';
import type { Plugin } from '../../plugins/load';
import { InputError } from '../../trace/input-error';

type Entry = Pick<Mechanism, 'id' | 'slot' | 'summary' | 'settings'> & { paper: string | null };

export interface ListedPlugin extends Plugin {
  /** Why it could not be loaded. What it would add is then unknown. */
  readonly failure?: string;
}

function mechanismOf({ id, slot, summary, paper, settings = {} }: Entry): Mechanism {
  return {
    id,
    slot,
    summary,
    paper: paper ?? undefined,
    settings: Object.fromEntries(
      Object.entries(settings).map(([key, setting]) => [key.slice(id.length + 1), setting]),
    ),
    create() {
      throw new Error(`${id} is only described here, and runs in a process of its own`);
    },
  };
}

export const failedPlugin = (file: string, failure: string): ListedPlugin => ({
  file,
  sources: [file],
  mechanisms: [],
  failure,
});

export function listedPlugin(file: string, stdout: string, stderr: string): ListedPlugin {
  try {
    // A plugin may print lines of its own around the list.
    const list = stdout.match(/^\[\n {2}\{\n {4}"id"[^]*?^\]$/gm)?.at(-1) ?? '';
    const entries = (JSON.parse(list) as Entry[]).filter(({ id }) => !BUILT_IN.entries.has(id));
    return { file, sources: [file], mechanisms: entries.map(mechanismOf) };
  } catch {
    return failedPlugin(file, stderr || `${file}: the plugin ended its process`);
  }
}

/** Of two plugins that claim one id, the first counts. A launch reports the clash. */
export const catalogueWith = (plugins: readonly Plugin[]): Catalogue =>
  plugins.reduce((catalogue, plugin) => {
    try {
      return new Catalogue([...catalogue.plugins, plugin]);
    } catch (error) {
      if (error instanceof InputError) return catalogue;
      throw error;
    }
  }, BUILT_IN);
