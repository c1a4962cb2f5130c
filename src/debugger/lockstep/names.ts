import type { Machine } from '../../machine/machine';

const MOST_WORDS = 3;

/** What this machine has and the other has not: its mechanisms, then its settings. */
function distinctions({ description: own }: Machine, { description: other }: Machine): string[] {
  const { addOns, ...rest } = own;
  const isSlot = (key: string): boolean => Object.keys(own).indexOf(key) < Object.keys(own).indexOf('addOns');
  const differing = Object.entries(rest).filter(([key, value]) => key in other && other[key] !== value);
  const lacking = (one: unknown, another: unknown): string[] =>
    (one as string[]).filter((id) => !(another as string[]).includes(id));
  return [
    ...differing.filter(([key]) => isSlot(key)).map(([, id]) => String(id)),
    ...lacking(addOns, other.addOns),
    ...lacking(other.addOns, addOns).map((id) => `no ${id}`),
    ...differing.filter(([key]) => !isSlot(key)).map(([key, value]) => `${key}=${String(value)}`),
  ];
}

/** None if the machines are the same. */
export function namesOf(one: Machine, other: Machine): string[] | undefined {
  const all = [distinctions(one, other), distinctions(other, one)];
  if (all[0].length === 0) return undefined;
  return all.map((words) =>
    words.length > MOST_WORDS
      ? `${words.slice(0, MOST_WORDS - 1).join(' ')} +${words.length - MOST_WORDS + 1}`
      : words.join(' '),
  );
}
