/** How a ChampSim record becomes micro-ops. docs/formats.md gives the reason for each rule. */
import type { MicroOp } from '../../trace/micro-op';
import { Flag, Kind, Limit, Register } from '../../trace/record';
import { Id } from './layout';

/** A record without its PC, its addresses and its outcome. */
export interface Shape {
  sources: number[];
  destinations: number[];
  loads: number;
  stores: number;
}

/** With Pin's numbering: the 64-bit general registers and the segment registers. */
export const canFormAddress = (id: number): boolean => id >= Id.FirstGeneral && id <= Id.LastSegment;

const without = (registers: number[], ...unwanted: number[]): number[] =>
  registers.filter((id) => !unwanted.includes(id));

const isOther = (id: number): boolean =>
  id !== Id.StackPointer && id !== Id.Flags && id !== Id.InstructionPointer;

/** Loads come first and then stores, each in slot order. The decoder adds the PC, the addresses and the outcome. */
export function planMicroOps(shape: Shape, hasPinIds: boolean): MicroOp[] {
  const { loads, stores } = shape;
  const control = classify(shape);
  const accesses = loads + stores > 0;
  const sources = without(shape.sources, Id.InstructionPointer);
  const stepsStack =
    sources.includes(Id.StackPointer) &&
    shape.destinations.includes(Id.StackPointer) &&
    (control !== undefined || stores > 0 || (loads > 0 && !sources.some(isOther)));
  const destinations = without(shape.destinations, Id.InstructionPointer, stepsStack ? Id.StackPointer : 0);
  const operands = stepsStack ? without(sources, Id.StackPointer) : sources;

  const isPcRelative =
    hasPinIds && !control && loads + stores > 0 && shape.sources.includes(Id.InstructionPointer);
  let address =
    isPcRelative || !accesses
      ? []
      : sources.filter((id) => (hasPinIds ? canFormAddress(id) : id !== Id.Flags));
  if (stepsStack && loads === 0) address = [Id.StackPointer];
  else if (hasPinIds && loads === 0)
    address = without(address, ...address.filter((id) => id <= Id.LastGeneral).slice(2));
  const data = without(operands, ...address);

  const ops: MicroOp[] = [];
  const add = (kind: Kind, fields: Partial<MicroOp>): void => void ops.push({ ...BLANK, kind, ...fields });
  if (loads === 1 && stores === 0 && !control && data.length === 0) {
    add(Kind.Load, { ...ACCESS, addressSources: address, destinations });
    return marked(ops);
  }

  let loaded = Array.from({ length: loads }, (_, index) => Register.FirstTemporary + index);
  for (const temporary of loaded)
    add(Kind.Load, { ...ACCESS, addressSources: address, destinations: [temporary] });
  if (loads + sources.length > Limit.Sources) {
    add(Kind.Alu, { dataSources: loaded, destinations: [Register.FirstTemporary] });
    loaded = [Register.FirstTemporary];
  }
  for (let store = 0; store < stores; store++) {
    // What a call stores is its return address, which waits for nothing.
    const dataSources = control ? [] : [...loaded, ...data];
    add(Kind.Store, { ...ACCESS, addressSources: stepsStack ? [Id.StackPointer] : address, dataSources });
  }
  // Registers are written last, since the accesses must see their old values.
  const dataSources = loads > 0 ? [...loaded, ...data] : operands;
  if (control) add(control.kind, { flags: control.flags, dataSources, destinations });
  else if (destinations.length > 0 || (stores === 0 && dataSources.length > 0))
    add(Kind.Alu, { dataSources, destinations });
  else if (!accesses) add(Kind.Nop, {});
  return marked(ops);
}

const BLANK: MicroOp = {
  kind: Kind.Nop,
  flags: 0,
  pc: 0n,
  length: 0,
  addressSources: [],
  dataSources: [],
  destinations: [],
  size: 0,
  latency: 0,
  line: 0,
};

/** The format gives no sizes, and one byte invents no overlap. */
const ACCESS = { address: 0n, size: 1 };

function marked(ops: MicroOp[]): MicroOp[] {
  ops[0].flags |= Flag.First;
  ops[ops.length - 1].flags |= Flag.Last;
  return ops;
}

/** ChampSim's own rules, except that a target which is loaded from memory makes a jump or call indirect. */
function classify({ sources, destinations, loads }: Shape): { kind: Kind; flags: number } | undefined {
  if (!destinations.includes(Id.InstructionPointer)) return undefined;
  const readsStack = sources.includes(Id.StackPointer);
  const readsPc = sources.includes(Id.InstructionPointer);
  const readsFlags = sources.includes(Id.Flags);
  const readsOther = sources.some(isOther);
  const movesStack = readsStack && destinations.includes(Id.StackPointer);
  const flags = Flag.Taken | (readsOther || loads > 0 ? Flag.Indirect : 0);
  if (!readsStack && !readsFlags && !(readsPc && readsOther)) return { kind: Kind.Jump, flags };
  if (movesStack && readsPc && !readsFlags) return { kind: Kind.Call, flags };
  if (movesStack && !readsPc) return { kind: Kind.Return, flags: Flag.Taken };
  return { kind: Kind.Branch, flags: 0 };
}
