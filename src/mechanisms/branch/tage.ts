import { branchPredictor } from '../../pipeline/mechanism';
import type { Op } from '../../pipeline/operations';
import { integer, powerOfTwo } from '../../pipeline/setting';
import { bits, hexBits, word } from '../../state/field';
import { direction, isWeak, nudged } from './counter';
import { Row, createTaggedBanks } from './tagged-banks';

/**
 * A counter for each PC, behind tagged banks whose history lengths form a geometric series. The longest match
 * provides the prediction, and the next longest is its alternate. A misprediction takes rows with longer histories.
 */
export const tage = branchPredictor({
  id: 'tage',
  summary: 'Predicts from the longest stretch of global history with which it has seen the branch before.',
  paper: 'Seznec and Michaud, A Case for (Partially) Tagged Geometric History Length Branch Prediction, 2006',
  settings: {
    banks: integer(7, 1, 32, 'Tagged banks, each with its own history length'),
    entries: powerOfTwo(4096, 'Rows of each tagged bank', 2, 1 << 16),
    tagBits: integer(12, 2, 16, 'Bits in a tag'),
    shortestHistory: integer(6, 1, 4096, 'Control operations in the history of the first bank'),
    longestHistory: integer(1000, 1, 4096, 'Control operations in the history of the last bank'),
    baseEntries: powerOfTwo(8192, 'Untagged 2-bit counters, indexed by branch PC'),
  },
  create(settings, core) {
    const { banks, baseEntries } = settings;
    const { counter: base, reach } = core.table(
      'tageBase',
      baseEntries,
      { counter: bits(2, -1), reach: bits(32 - Math.clz32(banks)) },
      {
        description:
          'By PC: a counter for when no tagged row matches (0 and above predict taken), and how many banks to search',
      },
    );
    const tagged = createTaggedBanks(core, settings);
    const { history, tag, counter, useful } = tagged;
    const { counter: trust } = core.table(
      'tageTrust',
      banks * 2,
      { counter: bits(4) },
      {
        description:
          "Two for each bank: below 0, the bank's weak rows yield to a weak, or a strong, alternate",
      },
    );
    // What each branch read at fetch. `row` gave the prediction, and `overruled` is a weak provider that did not.
    const seen = core.perOperation('tageLookup', {
      head: word(),
      row: word(),
      tag: hexBits(0),
      counter: word(),
      overruled: word(),
    });

    const baseRow = (pc: number): number => pc & (baseEntries - 1);
    const counterAt = (row: number, pc: number): number =>
      row === Row.None ? base.get(baseRow(pc)) : counter.get(row);
    // Most branches never need a long history. Passing over those banks saves time, and chance matches.
    const providerOf = (pc: number, head: number): number => tagged.match(pc, head, reach.get(baseRow(pc)));
    const trustRow = (provider: number, alternateCounter: number): number =>
      tagged.bankOf(provider) * 2 + (isWeak(alternateCounter) ? 0 : 1);

    const teach = (row: number, pc: number, taken: boolean): void => {
      if (row === Row.None) base.set(baseRow(pc), nudged(base.get(baseRow(pc)), taken, 2));
      else counter.set(row, nudged(counter.get(row), taken, 4));
    };

    /** Whether the branch was rightly predicted by a strong row that is still there: no need to search again. */
    const isRoutine = (branch: Op, taken: boolean): boolean => {
      const row = seen.row.get(branch);
      const value = seen.counter.get(branch);
      if (value >= 0 !== taken || isWeak(value) || seen.overruled.get(branch) !== Row.None) return false;
      return row === Row.None || tag.get(row) === seen.tag.get(branch);
    };

    const weighAgainstAlternate = (provider: number, pc: number, head: number, taken: boolean): void => {
      const value = counter.get(provider);
      const weak = isWeak(value);
      const right = value >= 0 === taken;
      if (!weak && (!right || useful.get(provider) !== 0)) return;
      const alternate = tagged.match(pc, head, tagged.bankOf(provider));
      const alternateValue = counterAt(alternate, pc);
      if (!right) teach(alternate, pc, taken);
      if (alternateValue >= 0 === value >= 0) return;
      if (right) useful.set(provider, 1);
      const row = trustRow(provider, alternateValue);
      if (weak) trust.set(row, nudged(trust.get(row), right, 8));
    };

    const nameOf = (row: number): string =>
      `row ${row} of tageTagged (history length ${tagged.lengths[tagged.bankOf(row)]})`;

    return {
      predict(branch) {
        const pc = core.pcIndex(branch);
        const head = history.head();
        let row = providerOf(pc, head);
        let overruled: number = Row.None;
        if (row !== Row.None && isWeak(counter.get(row))) {
          const alternate = tagged.match(pc, head, tagged.bankOf(row));
          if (trust.get(trustRow(row, counterAt(alternate, pc))) < 0) {
            overruled = row;
            row = alternate;
          }
        }
        const value = counterAt(row, pc);
        seen.head.set(branch, head);
        seen.row.set(branch, row);
        seen.tag.set(branch, row === Row.None ? 0 : tag.get(row));
        seen.counter.set(branch, value);
        seen.overruled.set(branch, overruled);
        return value >= 0;
      },
      record: (op, taken) => history.push(core.pcIndex(op), taken),
      forget: () => history.pop(),
      train(branch, taken) {
        const pc = core.pcIndex(branch);
        const head = seen.head.get(branch);
        // Older instances of the branch may have taken or changed rows since this one was fetched.
        const provider = isRoutine(branch, taken) ? seen.row.get(branch) : providerOf(pc, head);
        if (counterAt(provider, pc) >= 0 !== taken) {
          const needed = tagged.bankOf(tagged.allocate(pc, head, provider, taken)) + 1;
          if (needed > reach.get(baseRow(pc))) reach.set(baseRow(pc), needed);
        }
        if (provider !== Row.None) weighAgainstAlternate(provider, pc, head, taken);
        teach(provider, pc, taken);
      },
      basis(branch) {
        const row = seen.row.get(branch);
        return [
          row === Row.None
            ? { table: 'tageBase', row: baseRow(core.pcIndex(branch)) }
            : { table: 'tageTagged', row },
        ];
      },
      explain(branch) {
        const row = seen.row.get(branch);
        const value = seen.counter.get(branch);
        const overruled = seen.overruled.get(branch);
        const source = row === Row.None ? `row ${baseRow(core.pcIndex(branch))} of tageBase` : nameOf(row);
        const verdict = `${source} said ${direction(value >= 0)}, with a counter of ${value}`;
        if (overruled !== Row.None) return `${nameOf(overruled)} was too weak to trust, and ${verdict}`;
        return row === Row.None ? `no history matched, and ${verdict}` : verdict;
      },
    };
  },
});
