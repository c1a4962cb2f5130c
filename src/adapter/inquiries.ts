/** The requests that ask why the machine is as it is, and where its cycles went. */
import type { Debugger } from '../debugger/debugger';
import { explainWaiting } from '../debugger/explain/waiting';
import { extractTrace } from '../debugger/extract/extract';
import { counted } from '../debugger/inspector';
import { heatOf } from '../debugger/views/heat';
import { NO_OP, type Op, Stage } from '../pipeline/operations';
import { InputError } from '../trace/input-error';
import type { ProgressReports } from './progress-reports';
import type { CustomRequests } from './protocol';
import { type Sources, documentOf } from './sources';

type Arguments<Name extends keyof CustomRequests> = CustomRequests[Name][0];
type Reply<Name extends keyof CustomRequests> = CustomRequests[Name][1];

/** Of a line's instances, one that has a part in the stop comes first, and then the oldest that is not yet complete. */
function instancesFor(
  { inspector, code, stop }: Debugger,
  sources: Sources,
  asked: Arguments<'misspec/whyWaiting'>,
): Op[] {
  const { ops } = inspector;
  if (!('source' in asked)) {
    const op =
      asked.age === undefined ? stop.roles[0]?.op || inspector.oldest() : inspector.withAge(asked.age);
    if (op === NO_OP) throw new InputError('that instruction is not in flight');
    return [ops.storeOf(op)];
  }
  const isOnLine = code.instancesOf(sources.toSite(asked.source, asked.line));
  const instances = inspector.inFlight().filter((op) => isOnLine(inspector.instance(op)));
  if (instances.length === 0) throw new InputError('no instruction of this line is in flight');
  const rank = (op: Op): number =>
    stop.roles.some((role) => ops.storeOf(role.op) === op) ? 0 : ops.stage[op] < Stage.Completed ? 1 : 2;
  return instances.sort((one, other) => rank(one) - rank(other));
}

export function whyWaiting(
  target: Debugger,
  sources: Sources,
  asked: Arguments<'misspec/whyWaiting'>,
): Reply<'misspec/whyWaiting'> {
  const { inspector } = target;
  const [op, ...others] = instancesFor(target, sources, asked);
  const which =
    others.length > 0 ? ` (the line has ${counted(others.length, 'more instruction')} in flight)` : '';
  return {
    title: `Why is ${inspector.name(op)} waiting?${which}`,
    steps: explainWaiting(inspector, op).map(({ op, state, notes }) => {
      const site = inspector.site(op);
      return {
        name: inspector.name(op),
        where: inspector.where(op),
        state,
        notes: target.spellOut(notes),
        location: site && sources.toClient(site),
      };
    }),
  };
}

export const heat = (
  { inspector, hotspots }: Debugger,
  sources: Sources,
  { source }: Arguments<'misspec/heat'>,
): Reply<'misspec/heat'> => ({
  lines: heatOf(inspector, hotspots.ranked(), documentOf(source)).map(({ line, ...rest }) => ({
    line: sources.toClientLine(line),
    ...rest,
  })),
});

export function position({ inspector, history, stop }: Debugger): Reply<'misspec/position'> {
  const { cycle, retired } = history.present;
  return {
    cycle,
    retired,
    rows: stop.roles.map(({ op, departed }) => (departed?.age ?? inspector.ops.age[op]) - 1),
  };
}

export async function extract(
  { inspector, history, stop }: Debugger,
  progress: ProgressReports,
  request: number,
): Promise<Reply<'misspec/extract'>> {
  if (!stop.incident)
    throw new InputError('this stop has no event to extract; stop at one, such as a violation or a replay');
  const abort = new AbortController();
  const report = progress.start('Extracting a trace', () => abort.abort(), request);
  try {
    return await extractTrace(inspector, history, stop.incident, {
      signal: abort.signal,
      onProgress: (text) => report.update(() => text),
    });
  } catch (error) {
    // The protocol's own word for it.
    throw abort.signal.aborted ? new InputError('cancelled') : error;
  } finally {
    report.end();
  }
}
