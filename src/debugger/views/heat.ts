import { HOTSPOT_KINDS, type Hotspot } from '../hotspots';
import { type Inspector, counted } from '../inspector';
import type { Document } from '../site';
import { KINDS, lostBy } from './hotspots';

/** `heat` is a line's loss over that of the costliest line or hotspot, whichever is more. */
export function heatOf(
  { code }: Inspector,
  ranked: readonly Hotspot[],
  document: Document,
): { line: number; heat: number; text: string }[] {
  const linesOf = code.linesIn(document);
  const byLine = new Map<number, Hotspot[]>();
  for (const hotspot of ranked) {
    for (const line of linesOf(hotspot.own)) byLine.set(line, [...(byLine.get(line) ?? []), hotspot]);
  }
  const most = [...byLine.values()].reduce(
    (one, here) => Math.max(one, lostBy(here)),
    ranked[0]?.cyclesLost ?? 0,
  );
  return [...byLine].map(([line, here]) => {
    const events = HOTSPOT_KINDS.flatMap((kind) => {
      const count = here.reduce((sum, one) => sum + (one.kind === kind ? one.events : 0), 0);
      return count > 0 ? counted(count, KINDS[kind].noun) : [];
    });
    const lost = lostBy(here);
    // The loss of a violation is known only once its load is back.
    const loss = lost > 0 ? `${counted(lost, 'cycle')} lost: ` : '';
    return { line, heat: lost / Math.max(most, 1), text: `${loss}${events.join(', ')}` };
  });
}
