/** Gives an assembled item its numbers, for one set of values of the loop variables. */
import { InputError } from '../trace/input-error';
import type { MicroOp } from '../trace/micro-op';
import { Flag, Kind } from '../trace/record';
import type { Preamble } from '../trace/trace';
import { hex } from '../trace/words';
import type { Placed } from './assembler';
import type { Scope } from './expression';
import { type Operand, QUANTITIES, checked, resolve, toBytes } from './operand';
import type { MemoryLine, TableLine } from './statement';

const LINE_BYTES = 64n;

/** The loop variables in force, in front of the labels. */
export class Bindings implements Scope {
  readonly variables = new Map<string, bigint>();

  constructor(private readonly labels: ReadonlyMap<string, bigint>) {}

  get(name: string): bigint | undefined {
    const key = name.toLowerCase();
    return this.variables.get(key) ?? this.labels.get(key);
  }

  keys(): string[] {
    return [...this.variables.keys(), ...this.labels.keys()];
  }

  resolve(operand: Operand): bigint {
    if (typeof operand === 'bigint') return operand;
    try {
      return resolve(operand, this);
    } catch (error) {
      throw error instanceof InputError ? this.inThisIteration(error) : error;
    }
  }

  inThisIteration(error: InputError): InputError {
    const values = [...this.variables].map(([name, value]) => `${name} = ${value}`).join(', ');
    return values ? new InputError(`${error.reason} (when ${values})`, error.place) : error;
  }
}

export function instantiate({ op, flags, length, base, offset }: Placed, bindings: Bindings): MicroOp {
  const size = Number(bindings.resolve(op.size));
  const address = op.address === undefined ? undefined : bindings.resolve(op.address);
  const taken = op.condition !== undefined && bindings.resolve(op.condition) !== 0n;
  if (op.kind === Kind.Snoop && (address! % LINE_BYTES) + BigInt(size) > LINE_BYTES) {
    const reason = `a snoop stays within one ${LINE_BYTES}-byte line, but ${size} bytes at ${hex(address!)} do not`;
    throw bindings.inThisIteration(new InputError(reason, op.place));
  }
  return {
    kind: op.kind,
    flags: taken ? flags | Flag.Taken : flags,
    pc: checked(base ? bindings.resolve(base) + offset : offset, QUANTITIES.pc, op.place),
    length,
    addressSources: op.addressSources,
    dataSources: op.dataSources,
    destinations: op.destinations,
    address,
    size,
    value: op.value === undefined ? undefined : toBytes(bindings.resolve(op.value), size),
    latency: Number(bindings.resolve(op.latency)),
    line: op.place.line!,
  };
}

export function addToPreamble(line: MemoryLine | TableLine, bindings: Bindings, preamble: Preamble): void {
  const value = bindings.resolve(line.value);
  if (line.type === 'memory') {
    const size = Number(bindings.resolve(line.size));
    preamble.memory.push({ address: bindings.resolve(line.address), size, value: toBytes(value, size) });
  } else {
    const { table, field, place } = line;
    preamble.tables.push({
      table,
      row: Number(bindings.resolve(line.row)),
      field,
      value: Number(value),
      place,
    });
  }
}
