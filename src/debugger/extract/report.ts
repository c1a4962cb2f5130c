/** The finished trace: what it shows and where from, the draft, and its `expect` lines. */
import { basename } from 'node:path';
import { grouped } from '../../machine/simulation';
import { Kind } from '../../trace/record';
import { type Draft, type Listing, isCast, list } from './draft';
import type { Recording } from './recording';
import { FAILURE, areAlike } from './sighting';
import type { Showing } from './trial';

function rolesOf({ incident, counter, steps }: Recording): string[] {
  const isPair = steps.some(({ role }) => role === 1);
  if (incident.event === 'replay') return isPair ? ['the replayed one', 'the culprit'] : [];
  return counter === 'loadLoadViolations' ? ['the load', 'the older load'] : [];
}

function witnessOf({ incident, counter, machine, steps }: Recording): string {
  if (incident.event === FAILURE) return 'The checker';
  if (counter !== 'branchMispredictions') return machine.dependence as string;
  return steps.find(isCast)!.op.kind === Kind.Branch ? (machine.branch as string) : 'Target prediction';
}

function groundsOf({ grounds }: Showing, recording: Recording): string[] {
  if (recording.grounds === '' || grounds === '') return [];
  const witness = witnessOf(recording);
  if (areAlike(grounds, recording.grounds)) return [`${witness}: ${grounds}.`];
  return [`${witness}, in that run: ${recording.grounds}.`, `${witness}, here: ${grounds}.`];
}

/** The debugger stops at violations and failures unless it is told otherwise. */
function adviceOn({ before }: Showing, { incident: { event } }: Recording): string[] {
  if (event === FAILURE) return ['The run ends at it, with exit status 3.'];
  if (before > 0)
    return [
      `To stop at it, break on ${event} and continue past the first ${before === 1 ? 'stop' : `${before} stops`}.`,
    ];
  return event === 'violation' ? [] : [`To stop at it, break on ${event}.`];
}

export function report(draft: Draft, showing: Showing, recording: Recording): Listing {
  const { title, input, incident } = recording;
  const header = [
    `${title}, from cycle ${grouped(incident.cycle)} of ${input}`,
    ...recording.plugins.map((file) => `It needs the plugin ${basename(file)}.`),
    ...groundsOf(showing, recording),
    ...(draft.caveat ? [draft.caveat] : []),
    ...adviceOn(showing, recording),
  ];
  const { lines, cast } = list(draft, header, rolesOf(recording));
  const leavesNoMark = showing.conditions.length === 0 && incident.event !== FAILURE;
  const conditions = leavesNoMark ? [`cycles >= ${showing.cycle}`] : showing.conditions;
  return { lines: [...lines, ...conditions.map((condition) => `expect ${condition}`)], cast };
}
