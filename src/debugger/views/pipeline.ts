import { grouped } from '../../machine/simulation';
import { frontEndCapacity } from '../../pipeline/core';
import { NO_RECORD } from '../../pipeline/front-end/feed';
import { FetchDelay } from '../../pipeline/front-end/fetch';
import { NO_OP, type Op, Stage } from '../../pipeline/operations';
import { InputError } from '../../trace/input-error';
import { Kind, isControl } from '../../trace/record';
import { operationFacts } from '../facts';
import type { Inspector } from '../inspector';
import { describeProgress, stageOf } from '../progress';
import type { Stop } from '../stop';
import { type Row, factRows, foldBefore, operationTraits, withSource } from './row';

const STAGES = [
  { stage: Stage.Fetched, name: 'Front end', icon: 'sign-in' },
  { stage: Stage.Waiting, name: 'Waiting to issue', icon: 'watch' },
  { stage: Stage.Issued, name: 'Executing', icon: 'gear' },
  { stage: Stage.Completed, name: 'Waiting to commit', icon: 'check' },
  { stage: Stage.Committed, name: 'Store buffer', icon: 'sign-out' },
];

export function iconOf(kind: Kind): string {
  if (isControl(kind)) return 'git-branch';
  const icons: Partial<Record<Kind, string>> = {
    [Kind.Load]: 'arrow-left',
    [Kind.Store]: 'arrow-right',
    [Kind.Atomic]: 'arrow-swap',
    [Kind.Fence]: 'lock',
  };
  return icons[kind] ?? 'symbol-operator';
}

function describeFetch({ pipeline: { feed, fetch }, core, code, now }: Inspector): string {
  const { resumeAt, delay } = fetch.status;
  const path = feed.isOnWrongPath() ? 'on the wrong path' : 'on the correct path';
  try {
    if (feed.isExhausted()) return 'at the end of the input';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `cannot read on: ${error.message}`;
  }
  if (resumeAt > now) {
    const why = delay === FetchDelay.InstructionCache ? 'an L1I miss' : 'a BTB miss';
    return `${path}; waits out ${why} until cycle ${grouped(resumeAt)}`;
  }
  if (feed.peek() === NO_RECORD)
    return `${path}; ${feed.isOnWrongPath() ? `stalled at ${code.words.deadEnd}` : 'waits for the pipeline to drain'}`;
  return core.frontEnd.size() === frontEndCapacity(core.settings) ? `${path}; the front end is full` : path;
}

export function pipelineView(inspector: Inspector, stop: Stop): Row[] {
  const { ops, core, pipeline, now } = inspector;
  const { settings, rob } = core;
  const inFlight = inspector.inFlight();
  const row = (op: Op): Row => ({
    name: inspector.name(op),
    // The row above names the stage.
    value: withSource(
      describeProgress(inspector, op).replace(/^(fetched|executing|committed); /, ''),
      inspector.location(op),
    ),
    icon: iconOf(ops.kind(op)),
    children: () => factRows(inspector, operationFacts(inspector, op)),
    ...operationTraits(inspector, stop, op),
  });
  const occupancy = [
    `ROB ${rob.size()}/${settings.rob}`,
    `IQ ${pipeline.queue.counts.held}/${settings.iq}`,
    `${pipeline.mechanisms.registers.available()} free registers`,
  ];
  const focus = ops.storeOf(stop.roles[0]?.op ?? NO_OP);
  return [
    { key: 'cycle', name: `Cycle ${grouped(now)}`, value: occupancy.join(', '), icon: 'pulse' },
    { name: 'Fetch', value: describeFetch(inspector), icon: 'cloud-download' },
    ...STAGES.map(({ stage, name, icon }) => {
      const members = inFlight.filter((op) => stageOf(inspector, op) === stage);
      const children = members.length > 0 ? () => foldBefore(members, [focus], row) : undefined;
      return { name, icon, value: String(members.length), expanded: members.includes(focus), children };
    }),
  ];
}
