/** From a recording to the text of a small trace. */
import { Catalogue } from '../../machine/catalogue';
import { grouped } from '../../machine/simulation';
import { loadPlugin } from '../../plugins/load';
import { InputError } from '../../trace/input-error';
import { type Draft, type Listing, list } from './draft';
import type { Recording } from './recording';
import { report } from './report';
import { type Seed, Seeds } from './seeds';
import { shrink } from './shrink';
import { areAlike } from './sighting';
import { lend } from './tables';
import { type Showing, runTrial, simulationOf } from './trial';

const SHORT_LINES = 20;
/** Effort is counted in operations simulated, not in time, so that an event always gives the same trace. */
const EFFORT_OF_A_MACHINE = 200;

interface Approach {
  readonly seeds: Iterable<Seed>;
  /** For shrinking. */
  readonly effort: number;
  /** Whether the predictor must also come to the event as it did in the run. */
  readonly keepsGrounds?: boolean;
  /** Whether it is tried only when nothing else shows the event. */
  readonly isLastResort?: boolean;
}

interface Finding {
  readonly listing: Listing;
  readonly showing: Showing;
}

function approaches(recording: Recording, catalogue: Catalogue): Approach[] {
  const seeds = new Seeds(recording, catalogue);
  return [
    ...(recording.grounds ? [{ seeds: seeds.windows(0, 128), effort: 50_000, keepsGrounds: true }] : []),
    { seeds: seeds.lessons(), effort: 20_000 },
    { seeds: seeds.hastened(), effort: 100_000 },
    { seeds: seeds.windows(0, 32), effort: 80_000 },
    { seeds: seeds.staged(), effort: 80_000 },
    { seeds: seeds.windows(33, 512), effort: 200_000 },
    { seeds: seeds.windows(513, Infinity), effort: 600_000, isLastResort: true },
    { seeds: seeds.forced(), effort: 20_000, isLastResort: true },
  ];
}

function follow(
  approach: Approach,
  recording: Recording,
  catalogue: Catalogue,
  tell: (text: string) => void,
): Finding | undefined {
  const { seeds, effort, keepsGrounds } = approach;
  const tried = new Map<string, Showing | undefined>();
  let spent = 0;

  const fits = (showing: Showing | undefined): showing is Showing =>
    showing !== undefined && (!keepsGrounds || areAlike(showing.grounds, recording.grounds));

  function trial(draft: Draft): Showing | undefined {
    const listing = list(draft);
    const text = listing.lines.join('\n');
    spent += draft.steps.length + draft.contents.length;
    if (tried.has(text)) return tried.get(text);
    spent += EFFORT_OF_A_MACHINE;
    const simulation = simulationOf(listing, catalogue);
    tried.set(text, simulation && runTrial(simulation, listing, recording));
    return tried.get(text);
  }

  /** The seed's draft, with a line for each cell of its tables that it reads. */
  function sprout({ draft, tables }: Seed): Draft | undefined {
    if (!tables) return draft;
    const listing = list(draft);
    const simulation = simulationOf(listing, catalogue);
    const lines = simulation ? lend(simulation.pipeline.core.state, tables) : [];
    if (!simulation || !fits(runTrial(simulation, listing, recording))) return undefined;
    return { ...draft, contents: [...draft.contents, ...lines.sort()] };
  }

  for (const seed of seeds) {
    tell(`Trying ${grouped(seed.draft.steps.length)} operations`);
    const draft = sprout(seed);
    const first = draft && trial(draft);
    if (!fits(first)) continue;
    let showing = first;
    // A smaller draft must not put more stops before the event, nor lose what an `expect` line can tell it by.
    const holds = (smaller: Draft): boolean => {
      const next = trial(smaller);
      if (!fits(next) || next.cyclesBefore > showing.cyclesBefore) return false;
      if (next.conditions.length === 0 && showing.conditions.length > 0) return false;
      tell(`Shrinking: ${grouped(smaller.steps.length)} operations left`);
      showing = next;
      return true;
    };
    spent = 0;
    const smallest = shrink(draft!, holds, () => spent > effort);
    showing = trial(smallest)!;
    return { listing: report(smallest, showing, recording), showing };
  }
  return undefined;
}

/** Short comes first, then that the debugger stops at nothing else on the way. */
const flawsOf = ({ listing, showing }: Finding): number =>
  Math.max(listing.lines.length - SHORT_LINES, 0) * 2 + Math.min(showing.cyclesBefore, 1);

/** Runs the finished text as `misspec run` would. */
function isSound({ listing }: Finding, recording: Recording, catalogue: Catalogue): boolean {
  const simulation = simulationOf(listing, catalogue);
  const showing = simulation && runTrial(simulation, listing, recording);
  if (!showing) return false;
  return !simulation.pipeline.isFinished() || simulation.result().expectations.every(({ passed }) => passed);
}

export function reproduce(recording: Recording, tell: (text: string) => void): string {
  const catalogue = new Catalogue(recording.plugins.map((file) => loadPlugin(file, () => {})));
  let best: Finding | undefined;
  for (const approach of approaches(recording, catalogue)) {
    if (best && (flawsOf(best) === 0 || approach.isLastResort)) break;
    const finding = follow(approach, recording, catalogue, tell);
    if (finding && (!best || flawsOf(finding) < flawsOf(best)) && isSound(finding, recording, catalogue))
      best = finding;
  }
  if (best) return `${best.listing.lines.join('\n')}\n`;
  const { title, incident, steps } = recording;
  throw new InputError(
    `${title} at cycle ${grouped(incident.cycle)}: no trace of the last ${grouped(steps.length)} operations ` +
      'reproduces it. It may depend on cache contents or timing from further back.',
  );
}
