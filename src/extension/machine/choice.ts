/** The machine that the status bar asks for, and how that enters a launch. */
import type { Catalogue } from '../../machine/catalogue';
import type { LaunchFields } from './launch-paths';

export const MACHINE_FILES = '**/*.misspec.json';

/** It lies over a trace's own lines, and under a launch configuration. */
export interface Choice {
  /** The full path of a machine file. */
  readonly config?: string;
  readonly use: readonly string[];
}

export const AS_THE_TRACE_SAYS: Choice = { use: [] };

export const isNothing = ({ config, use }: Choice): boolean => config === undefined && use.length === 0;

/** A preset starts afresh, a mechanism takes its slot, and an add-on is switched on or off. */
export function withEntry(choice: Choice, id: string, { entries }: Catalogue): Choice {
  const { slot } = entries.get(id)!;
  if (slot === 'preset') return { use: [id] };
  // An id that is no longer known would make every launch fail.
  const others = choice.use.filter((other) => other !== id && entries.has(other));
  if (slot === 'add-on') return { ...choice, use: choice.use.includes(id) ? others : [...others, id] };
  return { ...choice, use: [...others.filter((other) => entries.get(other)!.slot !== slot), id] };
}

type Given = Pick<LaunchFields, 'config' | 'offer'> & { use?: unknown };

export interface Launch extends Given, LaunchFields {
  program?: unknown;
  set?: unknown;
  /** These bring a machine of their own. */
  origin?: 'test' | 'report';
  /** What the configuration itself said, so that a restart can take up a newer choice. */
  asGiven?: Given;
}

/** The adapter says what is wrong with a value of another type. */
const listOf = (value: unknown): unknown[] => [value ?? []].flat();

/** The choice would override a configuration's own machine file or plugins, so it stays out of such a launch. */
export function withChoice<Some extends Launch>(
  launch: Some,
  choice: Choice,
  offered: readonly string[],
): Some {
  const asGiven = launch.asGiven ?? { use: launch.use, config: launch.config, offer: launch.offer };
  const staysOut = launch.origin || asGiven.config !== undefined || listOf(launch.plugins).length > 0;
  const { config, use } = staysOut ? AS_THE_TRACE_SAYS : choice;
  return {
    ...launch,
    asGiven,
    config: asGiven.config ?? config,
    use: [...use, ...listOf(asGiven.use)],
    offer: [...listOf(asGiven.offer), ...offered],
  };
}
