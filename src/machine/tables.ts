import type { Accesses } from '../state/meter';
import type { State } from '../state/state';

/** What a table costs. The accesses are there if they were counted. */
export interface TableCost extends Partial<Accesses> {
  name: string;
  /** A mechanism's id, or a part of the core. */
  owner: string;
  slot?: string;
  /** None are counted for the core's queues and caches. */
  bits: number;
}

export function costsOf({ tables, meter }: State): TableCost[] {
  const declared = tables
    .filter(({ owner, storageBits }) => owner.role !== 'core' && storageBits > 0)
    .map(({ name, owner, storageBits }) => ({
      name,
      owner: owner.name,
      slot: owner.slot,
      bits: storageBits,
    }));
  if (!meter) return declared;
  const ofCore = [...meter.tables.keys()]
    .filter((name) => !tables.some((table) => table.name === name && table.owner.role !== 'core'))
    .map((name) => ({ name, owner: 'core', bits: 0 }));
  return [...declared, ...ofCore].map((table) => ({ ...table, ...meter.of(table.name) }));
}
