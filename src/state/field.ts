/** How the debugger prints a field. An `operation` is an in-flight one; a `position` is a record of the input. */
export type Display = 'number' | 'hex' | 'operation' | 'position';

export interface FieldSpec<Value extends number = number> {
  /** What the hardware would store. Zero marks the simulator's own bookkeeping. */
  readonly bits: number;
  /** Holds whole numbers up to 2^53 rather than 32 bits: cycles, ages and positions. */
  readonly wide: boolean;
  readonly display: Display;
  readonly initial: Value;
}

/** A hardware field of up to 32 bits. */
export const bits = (width: number, initial = 0): FieldSpec => ({
  bits: width,
  wide: false,
  display: 'number',
  initial,
});

export const hexBits = (width: number): FieldSpec => ({ ...bits(width), display: 'hex' });

/** 32 bits of bookkeeping. */
export const word = <Value extends number = number>(): FieldSpec<Value> => bits(0) as FieldSpec<Value>;

/** Bookkeeping that may pass 2^31. */
export const count = (): FieldSpec => ({ ...bits(0), wide: true });

/** Called before a write, while the field still holds its old value. */
export type Watcher = (row: number, value: number) => void;

/** One column of the core's bookkeeping: a bare typed array, whose rows and values keep their brands. */
export type Cells<Row extends number = number, Value extends number = number> = { [Index in Row]: Value };

/** One column of a table. */
export interface Field<Row extends number = number, Value extends number = number> {
  readonly cells: Int32Array | Float64Array;
  watcher: Watcher | undefined;
  get(row: Row): Value;
  set(row: Row, value: Value): void;
}

// Two classes with the same text, because V8 keeps one type profile per function: a shared `get` would see both
// kinds of array, and every read in the simulator would go through floating point.

class NarrowField implements Field {
  watcher: Watcher | undefined = undefined;
  constructor(readonly cells: Int32Array) {}
  get(row: number): number {
    return this.cells[row];
  }
  set(row: number, value: number): void {
    if (this.watcher !== undefined) this.watcher(row, value);
    this.cells[row] = value;
  }
}

class WideField implements Field {
  watcher: Watcher | undefined = undefined;
  constructor(readonly cells: Float64Array) {}
  get(row: number): number {
    return this.cells[row];
  }
  set(row: number, value: number): void {
    if (this.watcher !== undefined) this.watcher(row, value);
    this.cells[row] = value;
  }
}

export function createField(spec: FieldSpec, rows: number): Field {
  // An explicit buffer keeps even a tiny array off the JavaScript heap, so compiled code can embed its address.
  const field = spec.wide
    ? new WideField(new Float64Array(new ArrayBuffer(rows * 8)))
    : new NarrowField(new Int32Array(new ArrayBuffer(rows * 4)));
  if (spec.initial !== 0) field.cells.fill(spec.initial);
  return field;
}
