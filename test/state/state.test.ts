import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bits, count, word } from '../../src/state/field';
import { bytesBeyond } from '../../src/state/snapshot';
import { State } from '../../src/state/state';

function declared() {
  const state = new State();
  const table = state.table('rows', 4, { valid: bits(1), counter: bits(3, -1), note: word(), at: count() });
  return { state, table, declaration: state.find('rows') };
}

describe('a declared table', () => {
  test('starts from its initial values, and returns to them when cleared', () => {
    const { table } = declared();
    table.counter.set(1, 2);
    expect([table.counter.get(0), table.counter.get(1)]).toEqual([-1, 2]);
    table.clear();
    expect(table.counter.get(1)).toBe(-1);
  });

  test('costs only the bits that hardware would store', () => {
    expect(declared().declaration.storageBits).toBe(4 * (1 + 3));
  });

  test('is live by its valid field or, without one, where it has changed', () => {
    const { state, table, declaration } = declared();
    table.counter.set(0, 2);
    table.valid.set(1, 1);
    state.table('plain', 2, { counter: bits(2, -1) }).counter.set(1, 0);
    const liveRows = (of) => [0, 1].filter((row) => of.isLive(row));
    expect([liveRows(declaration), liveRows(state.find('plain'))]).toEqual([[1], [1]]);
  });

  test('tells a watcher of each write, a clear too, while the old value stands', () => {
    const { table } = declared();
    const writes = [];
    table.note.watcher = (row, value) => row === 2 && writes.push([table.note.get(row), value]);
    table.note.set(2, 7);
    table.clear();
    expect(writes).toEqual([
      [0, 7],
      [7, 0],
    ]);
  });

  test('cannot share its name', () => {
    expect(() => declared().state.table('rows', 1, {})).toThrow('exists already');
  });
});

describe('a snapshot', () => {
  test('brings back tables and variables, however often, and then tells its listeners', () => {
    const { state, table } = declared();
    const variables = state.variables({ head: 1 });
    const seen = [];
    state.afterRestore(() => seen.push([table.at.get(0), variables.head]));
    table.at.set(0, 2 ** 53 - 1);
    const snapshot = state.snapshot();
    for (const value of [5, 6]) {
      table.at.set(0, (variables.head = value));
      state.restore(snapshot);
    }
    expect(seen).toEqual([
      [2 ** 53 - 1, 1],
      [2 ** 53 - 1, 1],
    ]);
  });

  test('taken as a copy may be used up by the next, which harms no other snapshot', () => {
    const { state, table } = declared();
    table.note.set(0, 1);
    const spare = state.copy();
    state.restore(spare);
    const lasting = state.snapshot();
    table.note.set(0, 2);
    const copy = state.copy(spare);
    const noteOf = (snapshot) => (state.restore(snapshot), table.note.get(0));
    expect([lasting, copy].map(noteOf)).toEqual([1, 2]);
  });

  test('of a sparse table costs little more than the words written since the last', () => {
    const state = new State();
    const table = state.sparseTable(32);
    const grow = (count) => {
      for (let left = count; left > 0; left--) {
        const row = table.open(Math.imul(table.size, 0x9e3779b1), 0);
        table.rows.words[row] = 1;
      }
      return state.snapshot();
    };
    const [before, after] = [grow(30_000), grow(5000)];
    expect(bytesBeyond(after, before) / 5000).toBeLessThan(40);
  });

  test('of a sparse table holds through growth, and through restores in any order', () => {
    const step = fc.record({ first: fc.nat(2000), length: fc.nat(600), back: fc.nat() });
    fc.assert(
      fc.property(fc.array(step, { minLength: 2, maxLength: 8 }), (steps) => {
        const state = new State();
        const table = state.sparseTable(4);
        // Neighbouring keys differ only in their high halves.
        const halvesOf = (key) => [key >> 1, -(key & 1)];
        const read = (key) => table.find(...halvesOf(key)) && table.rows.words[table.find(...halvesOf(key))];
        const saved = [];
        let model = new Array(2600).fill(0);
        steps.forEach(({ first, length, back }, index) => {
          for (let key = first; key < first + length; key++) {
            const row = table.open(...halvesOf(key));
            table.rows.words[row] += index + 1;
            model[key] += index + 1;
          }
          saved.push({ snapshot: state.snapshot(), contents: [...model] });
          const { snapshot, contents } = saved[back % saved.length];
          state.restore(snapshot);
          model = [...contents];
          expect(model.findIndex((value, key) => read(key) !== value)).toBe(-1);
        });
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  test('shares the pages that did not change', () => {
    const table = new State().sparseTable(1024);
    table.open(1, 0);
    table.open(2, 0);
    const before = table.rows.save();
    table.rows.words[table.open(2, 0)] = 7;
    const after = table.rows.save();
    expect([before[1] !== undefined, after[1] === before[1], after[2] === before[2]]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('holds little more than the words that have changed, and is right whether those are few or many', () => {
    const state = new State();
    const { cell } = state.arrays('large', 100_000, { cell: count() });
    const saved = [0, 10, 10, 50_000, 20].map((changes, round) => {
      for (let row = 0; row < changes; row++) cell[row * 2] += round === 2 ? 0 : 2 ** 40 + row;
      return { snapshot: state.snapshot(), contents: cell.slice() };
    });
    const sizes = saved.slice(1).map(({ snapshot }, index) => bytesBeyond(snapshot, saved[index].snapshot));
    expect(sizes.map((bytes) => (bytes < 10 ? 'nothing' : bytes < 1000 ? 'a patch' : 'a copy'))).toEqual([
      'a patch',
      'nothing',
      'a copy',
      'a patch',
    ]);
    for (const index of [1, 4, 0, 3, 2]) {
      state.restore(saved[index].snapshot);
      expect(Buffer.from(cell.buffer).equals(Buffer.from(saved[index].contents.buffer))).toBe(true);
    }
  });
});
