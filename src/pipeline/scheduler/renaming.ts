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
  undo(op: Op): void;
  /** The physical register of one of the operation's destinations. */
  allocated(op: Op, index: number): PhysicalRegister;
}

export function createRenaming(
  { state, settings, ops, dataflow }: Core,
  registers: RegisterAllocator,
): Renaming {
  const { header } = ops;
  const { physical } = state.table('renameMap', Register.Count, { physical: word<PhysicalRegister>() });
  const { writer } = state.table('physicalRegisters', Register.Count + settings.renameRegisters, {
    writer: operation(),
  });
  const { allocated, replaced } = state.table('renamings', ops.capacity * Limit.Destinations, {
    allocated: word<PhysicalRegister>(),
    replaced: word<PhysicalRegister>(),
  });
  for (let register = 0; register < Register.Count; register++)
    physical.set(register, register as PhysicalRegister);

  const destination = (op: Op, index: number): number =>
    registerAt(ops.destinations.get(op), ops.moreDestinations.get(op), index);

  return {
    hasRoomFor: (op) => registers.available() >= destinationCount(header.get(op)),
    allocated: (op, index) => allocated.get(op * Limit.Destinations + index),
    readSources(op, first, end, reader) {
      for (let index = first; index < end; index++) {
        const source = registerAt(ops.sources.get(op), ops.moreSources.get(op), index);
        const producer = writer.get(physical.get(source));
        if (producer !== NO_OP) dataflow.link(producer, reader);
      }
    },
    renameDestinations(op) {
      const count = destinationCount(header.get(op));
      for (let index = 0; index < count; index++) {
        const register = destination(op, index);
        const fresh = registers.allocate();
        allocated.set(op * Limit.Destinations + index, fresh);
        replaced.set(op * Limit.Destinations + index, physical.get(register));
        physical.set(register, fresh);
        writer.set(fresh, op);
      }
    },
    commit(op) {
      const count = destinationCount(header.get(op));
      for (let index = 0; index < count; index++) {
        writer.set(allocated.get(op * Limit.Destinations + index), NO_OP);
        registers.release(replaced.get(op * Limit.Destinations + index));
      }
    },
    undo(op) {
      for (let index = destinationCount(header.get(op)) - 1; index >= 0; index--) {
        physical.set(destination(op, index), replaced.get(op * Limit.Destinations + index));
        registers.release(allocated.get(op * Limit.Destinations + index));
      }
    },
  };
}
