import { word } from '../../state/field';
import { Limit, Register, destinationCount, registerAt } from '../../trace/record';
import type { Core } from '../core';
import { NO_OP, type Op, operation } from '../operations';
import type { RegisterAllocator } from '../slots';

export type PhysicalRegister = number & { readonly brand: 'PhysicalRegister' };

/** The rename map, and what each operation did to it. */
export interface Renaming {
  hasRoomFor(op: Op): boolean;
  /** Links `reader` to the newest writers of the operation's sources, from `first` up to `end`. */
  readSources(op: Op, first: number, end: number, reader: Op): void;
  renameDestinations(op: Op): void;
  commit(op: Op): void;
  /** Youngest first. */
  readonly undo: (op: Op) => void;
  /** The physical register of one of the operation's destinations. */
  allocated(op: Op, index: number): PhysicalRegister;
}

export function createRenaming(
  { state, settings, ops, dataflow }: Core,
  registers: RegisterAllocator,
): Renaming {
  const { header } = ops;
  const { physical } = state.arrays('renameMap', Register.Count, { physical: word<PhysicalRegister>() });
  const { writer } = state.arrays('physicalRegisters', Register.Count + settings.renameRegisters, {
    writer: operation(),
  });
  const { allocated, replaced } = state.arrays('renamings', ops.capacity * Limit.Destinations, {
    allocated: word<PhysicalRegister>(),
    replaced: word<PhysicalRegister>(),
  });
  for (let register = 0; register < Register.Count; register++)
    physical[register] = register as PhysicalRegister;

  const destination = (op: Op, index: number): number =>
    registerAt(ops.destinations[op], ops.moreDestinations[op], index);

  return {
    hasRoomFor: (op) => registers.available() >= destinationCount(header[op]),
    allocated: (op, index) => allocated[op * Limit.Destinations + index],
    readSources(op, first, end, reader) {
      for (let index = first; index < end; index++) {
        const source = registerAt(ops.sources[op], ops.moreSources[op], index);
        const producer = writer[physical[source]];
        if (producer !== NO_OP) dataflow.link(producer, reader);
      }
    },
    renameDestinations(op) {
      const count = destinationCount(header[op]);
      for (let index = 0; index < count; index++) {
        const register = destination(op, index);
        const fresh = registers.allocate();
        allocated[op * Limit.Destinations + index] = fresh;
        replaced[op * Limit.Destinations + index] = physical[register];
        physical[register] = fresh;
        writer[fresh] = op;
      }
    },
    commit(op) {
      const count = destinationCount(header[op]);
      for (let index = 0; index < count; index++) {
        writer[allocated[op * Limit.Destinations + index]] = NO_OP;
        registers.release(replaced[op * Limit.Destinations + index]);
      }
    },
    undo(op) {
      for (let index = destinationCount(header[op]) - 1; index >= 0; index--) {
        physical[destination(op, index)] = replaced[op * Limit.Destinations + index];
        registers.release(allocated[op * Limit.Destinations + index]);
      }
    },
  };
}
