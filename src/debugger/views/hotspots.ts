import { grouped } from '../../machine/simulation';
import { hex } from '../../trace/words';
import type { Hotspot, HotspotKind } from '../hotspots';
import { type Inspector, counted } from '../inspector';
import { type Row, withSource } from './row';

const MOST_ROWS = 100;

export const KINDS: Record<HotspotKind, { noun: string; icon: string; loss: string }> = {
  violation: { noun: 'violation', icon: 'error', loss: 'from each violation until the load is back' },
  'false-dependence': {
    noun: 'false dependence',
    icon: 'watch',
    loss: 'for as long as the ready load was held',
  },
  replay: {
    noun: 'replay',
    icon: 'sync',
    loss: 'for each failed attempt, and an issue slot for all that it took back',
  },
  'branch-misprediction': {
    noun: 'misprediction',
    icon: 'git-branch',
    loss: "from the branch's fetch until it resolves",
  },
};

const GROUPS: { name: string; icon: string; kinds: HotspotKind[] }[] = [
  { name: 'Store-load pairs', icon: 'arrow-swap', kinds: ['violation', 'false-dependence'] },
  { name: 'Replaying loads', icon: 'sync', kinds: ['replay'] },
  { name: 'Branches', icon: 'git-branch', kinds: ['branch-misprediction'] },
];

export const lostBy = (hotspots: readonly Hotspot[]): number =>
  hotspots.reduce((sum, { cyclesLost }) => sum + cyclesLost, 0);

/** Holds at exactly the events of a hotspot. */
export function conditionFor({ kind, own, store }: Hotspot): string {
  if (kind === 'branch-misprediction') return `pc == ${hex(own.pc)}`;
  if (kind === 'replay') return `culprit.pc == ${hex(own.pc)} && reason != "memory-order violation"`;
  return `load.pc == ${hex(own.pc)} && ${store ? `store.pc == ${hex(store.pc)}` : 'cause != "store-load"'}`;
}

/** As in `load 0x1008 ← store 0x1004`, and `230 cycles lost in 10 violations`. */
export function describeHotspot(
  { code }: Inspector,
  { kind, own, store, events, cyclesLost }: Hotspot,
): { name: string; loss: string } {
  return {
    name: [own, store].flatMap((party) => (party ? code.origin(party.origin).name : [])).join(' ← '),
    loss: `${counted(cyclesLost, 'cycle')} lost in ${counted(events, KINDS[kind].noun)}`,
  };
}

function hotspotRow(inspector: Inspector, hotspot: Hotspot): Row {
  const { kind, own, store, events, cyclesLost, costliest } = hotspot;
  const { name } = describeHotspot(inspector, hotspot);
  const [location, ofStore] = [own, store].map((party) => party && inspector.code.origin(party.origin));
  return {
    key: `${kind} ${name}`,
    // The cost comes first, since a narrow view shows little more.
    name: `${counted(cyclesLost, 'cycle')}: ${name}`,
    value: [counted(events, KINDS[kind].noun), withSource('', location!)].filter(Boolean).join(' · '),
    icon: KINDS[kind].icon,
    site: location!.site,
    tooltip: `${[location!.where, ofStore?.where].filter(Boolean).join(' ← ')}\nCycles count ${KINDS[kind].loss}`,
    hotspot: { name: `core.${kind}`, condition: conditionFor(hotspot), costliest },
  };
}

export function hotspotsView(inspector: Inspector, ranked: readonly Hotspot[]): Row[] {
  const groups = GROUPS.map((group) => ({
    ...group,
    members: ranked.filter(({ kind }) => group.kinds.includes(kind)),
  }));
  return groups.map(({ name, icon, members }) => {
    const rest = members.slice(MOST_ROWS);
    const others: Row = {
      key: 'others',
      name: `${grouped(rest.length)} more`,
      value: `${counted(lostBy(rest), 'cycle')} lost`,
      icon: 'ellipsis',
    };
    const children = (): Row[] => [
      ...members.slice(0, MOST_ROWS).map((one) => hotspotRow(inspector, one)),
      ...(rest.length > 0 ? [others] : []),
    ];
    return {
      name,
      icon,
      value: members.length === 0 ? 'none' : `${counted(lostBy(members), 'cycle')} lost`,
      expanded: members.length > 0 && members === groups.find((group) => group.members.length > 0)?.members,
      children: members.length > 0 ? children : undefined,
    };
  });
}
