import { resolve } from 'node:path';
import type { Mechanism } from '../pipeline/mechanism';
import { InputError } from '../trace/input-error';
import { checkDefinition, isMechanism } from './definition';
import { faultOf } from './fault';
import { guarded } from './guard';
import { type Log, Modules } from './modules';

/** Mechanisms from outside the catalogue. */
export interface Plugin {
  readonly file: string;
  /** The file and all that it imported while it was loaded. */
  readonly sources: readonly string[];
  readonly mechanisms: readonly Mechanism[];
}

/** As a `MachineRequest` has them. */
export interface Plugins {
  readonly plugins: readonly Plugin[];
  readonly offered: readonly Plugin[];
}

/** `files` are where the mechanisms' code lies, the main one first. */
export function pluginOf(
  mechanisms: readonly Mechanism[],
  files: readonly string[],
  sources = files,
): Plugin {
  const [file] = files;
  for (const mechanism of mechanisms) checkDefinition(mechanism, { file });
  return { file, sources, mechanisms: mechanisms.map((mechanism) => guarded(mechanism, files)) };
}

/** Runs a file as code, so the caller must know that the user trusts it. It may export mechanisms in any way. */
export function loadPlugin(path: string, log: Log = (text) => process.stderr.write(text)): Plugin {
  const file = resolve(path);
  const modules = new Modules(log);
  let exported: unknown;
  try {
    exported = modules.run(file);
  } catch (error) {
    throw faultOf(error, modules.files, 'while the plugin was loaded');
  }
  const mechanisms = [exported, ...Object.values((exported ?? {}) as Record<string, unknown>)]
    .flat()
    .filter(isMechanism);
  if (mechanisms.length > 0) return pluginOf([...new Set(mechanisms)], modules.files, modules.sources);
  const reason = 'the plugin exports no mechanism; write export default dependencePredictor({ … })';
  throw new InputError(reason, { file });
}

/** A file that is named twice is loaded once. */
export function loadPlugins(inUse: readonly string[], onOffer: readonly string[] = [], log?: Log): Plugins {
  const [used, all] = [inUse, [...onOffer, ...inUse]].map((paths) => paths.map((path) => resolve(path)));
  const offered = [...new Set(all)].map((file) => loadPlugin(file, log));
  return { offered, plugins: used.map((path) => offered.find(({ file }) => file === path)!) };
}
