const CAPACITY = 100_000;

/** Remembers results by a text, and starts afresh rather than grow with the log. */
export class Memo<Value> {
  private readonly known = new Map<string, Value>();

  get(key: string, make: () => Value): Value {
    let value = this.known.get(key);
    if (value === undefined) {
      if (this.known.size === CAPACITY) this.known.clear();
      // A copy, since a substring keeps the whole block of the file that it was cut from.
      this.known.set(Buffer.from(key).toString(), (value = make()));
    }
    return value;
  }
}
