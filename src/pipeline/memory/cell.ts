/**
 * A cell is one byte as the simulator moves it: its value, if the trace gives one, and who wrote it. The writer
 * makes each store's data unique in a trace without values.
 */
export const enum Cell {
  Value = 0xff,
  Known = 1 << 8,
  /** With neither bit, the byte is as the run found it. */
  ByStore = 1 << 9,
  BySnoop = 1 << 10,
  /** The rest counts the writer among its kind, and wraps. */
  NumberShift = 11,
  Writer = ~(Value | Known),
  /** What a tainted store forwards: no byte ever equals it. */
  Garbage = ByStore | BySnoop,
}

export const writerOf = (kind: Cell.ByStore | Cell.BySnoop, number: number): number =>
  kind | (number << Cell.NumberShift);

/** Whether a load that took `got` has what program order gives it. `traced` is its own value in the trace, or 0. */
export function isRightByte(got: number, expected: number, traced: number): boolean {
  if (((got ^ expected) & Cell.Writer) === 0) return true;
  return (got & Cell.Known) !== 0 && ((got ^ (traced || expected)) & ~Cell.Writer) === 0;
}
