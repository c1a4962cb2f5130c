/** What is in flight, line by line: for hovers, and for the stages shown in the editor. */
import type { Op } from '../pipeline/operations';
import { type Fact, isAccess, queueEntryName, queueFacts, summarizeAccess } from './facts';
import type { Inspector } from './inspector';
import { describeProgress, stageName } from './progress';
import { type Site, isSameSite, siteKey } from './site';
import type { Stop } from './stop';
import { type Row, factRows } from './views/row';

/** Every in-flight instance of a line's loads and stores: those with a part in the stop, then the rest by age. */
export function queueEntriesAt(
  inspector: Inspector,
  stop: Stop,
  site: Site,
): { op: Op; heading: string; facts: Fact[] }[] {
  const { ops } = inspector;
  const hasRole = (op: Op): boolean => stop.roles.some((role) => ops.storeOf(role.op) === op);
  const isOnLine = inspector.code.instancesOf(site);
  const instances = inspector
    .inFlight()
    .filter((op) => isAccess(inspector, op) && isOnLine(inspector.instance(op)));
  return [...instances.filter(hasRole), ...instances.filter((op) => !hasRole(op))].map((op) => {
    const alike = instances.filter((other) => inspector.pc(other) === inspector.pc(op));
    const which = alike.length > 1 ? `, ${alike.indexOf(op) + 1} of ${alike.length} in flight` : '';
    return {
      op,
      heading: `${queueEntryName(inspector, op)}: ${inspector.name(op)}${which}`,
      facts: queueFacts(inspector, op),
    };
  });
}

/** The same as a tree: the facts of the first instance, then a row for each of the others. */
export function queueEntriesRow(
  inspector: Inspector,
  stop: Stop,
  site: Site,
): Pick<Row, 'value' | 'children'> {
  const entries = queueEntriesAt(inspector, stop, site);
  if (entries.length === 0) return { value: 'No load or store of this line is in flight.' };
  const [first, ...others] = entries;
  const isMixed = others.some(({ op }) => inspector.pc(op) !== inspector.pc(first.op));
  const summary = ({ op, facts }: (typeof entries)[number]): Row => ({
    key: String(inspector.ops.age[op]),
    name: isMixed ? `${queueEntryName(inspector, op)}: ${inspector.name(op)}` : queueEntryName(inspector, op),
    value: summarizeAccess(inspector, op),
    children: () => factRows(inspector, facts),
  });
  return {
    value: first.heading,
    children: () => [...factRows(inspector, first.facts), ...others.map(summary)],
  };
}

function describeInstances(inspector: Inspector, instances: Op[]): string {
  if (instances.length === 1) return describeProgress(inspector, instances[0]);
  const counts = new Map<string, number>();
  for (const op of instances) {
    const stage = inspector.ops.onWrongPath(op) ? 'on the wrong path' : stageName(inspector, op);
    counts.set(stage, (counts.get(stage) ?? 0) + 1);
  }
  return [...counts].map(([stage, count]) => `${count} ${stage}`).join(', ');
}

/** `cause` marks the line behind an event. */
export function annotateLines(
  inspector: Inspector,
  stop: Stop,
): { site: Site; text: string; cause?: string }[] {
  const lines = new Map<string, { site: Site; instances: Op[] }>();
  for (const op of inspector.inFlight()) {
    const site = inspector.site(op);
    if (!site) continue;
    const key = siteKey(site);
    lines.set(key, { site, instances: [...(lines.get(key)?.instances ?? []), op] });
  }
  const cause = stop.filter && stop.roles[1]?.op ? stop.roles[1] : undefined;
  return [...lines.values()].map(({ site, instances }) => ({
    site,
    text: describeInstances(inspector, instances),
    cause: cause && isSameSite(inspector.site(cause.op), site) ? cause.note : undefined,
  }));
}
