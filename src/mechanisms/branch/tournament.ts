import { branchPredictor } from '../../pipeline/mechanism';
import type { Op } from '../../pipeline/operations';
import { integer, powerOfTwo, toggle } from '../../pipeline/setting';
import { type FieldSpec, bits, hexBits, word } from '../../state/field';
import { Kind } from '../../trace/record';
import { direction, nudged } from './counter';

/**
 * Alpha 21264: one predictor follows a branch's own history, another the history of all branches, and a third learns
 * which to believe. Both histories have the newest outcome in the low bit, and are written at fetch.
 */
export const tournament = branchPredictor({
  id: 'tournament',
  summary: "Chooses between a branch's own history and the global history, as the Alpha 21264 does.",
  paper: 'Kessler, The Alpha 21264 Microprocessor, 1999',
  settings: {
    localHistories: powerOfTwo(1024, 'Rows of the local history table, indexed by branch PC'),
    localBits: integer(10, 1, 22, 'Outcomes in a local history, which selects a counter'),
    localCounterBits: integer(3, 2, 8, 'Bits in that counter'),
    globalEntries: powerOfTwo(4096, 'Global 2-bit counters, indexed by the global history'),
    choiceEntries: powerOfTwo(4096, 'Choice 2-bit counters, indexed by the global history'),
    recordsJumps: toggle(
      false,
      'Jumps, calls and returns count as taken branches, in the global history and counters',
    ),
    startsStrong: toggle(false, 'Counters start at strongly, rather than weakly, not taken and local'),
  },
  create(settings, core) {
    const { localHistories, localBits, localCounterBits, globalEntries, choiceEntries, recordsJumps } =
      settings;
    const counter = (width: number): FieldSpec =>
      bits(width, settings.startsStrong ? -(1 << (width - 1)) : -1);
    const localMask = (1 << localBits) - 1;
    const globalMask = Math.max(globalEntries, choiceEntries) - 1;

    const { history: localHistory } = core.table(
      'localHistory',
      localHistories,
      { history: hexBits(localBits) },
      { description: "Each branch's last outcomes, by PC; the newest is the low bit" },
    );
    const { counter: local } = core.table(
      'localPrediction',
      localMask + 1,
      { counter: counter(localCounterBits) },
      { description: 'By local history; 0 and above predict taken' },
    );
    const { history: globalHistory } = core.table(
      'globalHistory',
      1,
      { history: hexBits(Math.log2(globalMask + 1)) },
      { description: 'The last outcomes of all branches; the newest is the low bit' },
    );
    const { counter: global } = core.table(
      'globalPrediction',
      globalEntries,
      { counter: counter(2) },
      { description: 'By global history; 0 and above predict taken' },
    );
    const { counter: choice } = core.table(
      'choicePrediction',
      choiceEntries,
      { counter: counter(2) },
      { description: 'By global history; 0 and above choose the global prediction, the rest the local one' },
    );
    // What each branch read at fetch.
    const seen = core.perOperation('tournamentLookup', {
      localHistory: hexBits(0),
      globalHistory: hexBits(0),
      local: word(),
      global: word(),
      choice: word(),
    });
    const rowOf = (branch: Op): number => core.pcIndex(branch) & (localHistories - 1);

    return {
      predict(branch) {
        const own = localHistory.get(rowOf(branch));
        const all = globalHistory.get(0);
        seen.localHistory.set(branch, own);
        seen.globalHistory.set(branch, all);
        seen.local.set(branch, local.get(own));
        seen.global.set(branch, global.get(all & (globalEntries - 1)));
        seen.choice.set(branch, choice.get(all & (choiceEntries - 1)));
        return (seen.choice.get(branch) >= 0 ? seen.global.get(branch) : seen.local.get(branch)) >= 0;
      },
      record(op, taken) {
        const isBranch = core.kind(op) === Kind.Branch;
        const outcome = taken ? 1 : 0;
        seen.globalHistory.set(op, globalHistory.get(0));
        if (isBranch) localHistory.set(rowOf(op), ((seen.localHistory.get(op) << 1) | outcome) & localMask);
        if (isBranch || recordsJumps)
          globalHistory.set(0, ((globalHistory.get(0) << 1) | outcome) & globalMask);
      },
      forget(op) {
        if (core.kind(op) === Kind.Branch) localHistory.set(rowOf(op), seen.localHistory.get(op));
        globalHistory.set(0, seen.globalHistory.get(op));
      },
      train(branch, taken) {
        const localRow = seen.localHistory.get(branch);
        const globalRow = seen.globalHistory.get(branch) & (globalEntries - 1);
        const choiceRow = seen.globalHistory.get(branch) & (choiceEntries - 1);
        const localWasRight = seen.local.get(branch) >= 0 === taken;
        const globalWasRight = seen.global.get(branch) >= 0 === taken;
        local.set(localRow, nudged(local.get(localRow), taken, 1 << (localCounterBits - 1)));
        global.set(globalRow, nudged(global.get(globalRow), taken, 2));
        if (localWasRight !== globalWasRight)
          choice.set(choiceRow, nudged(choice.get(choiceRow), globalWasRight, 2));
      },
      trainOnJump(op) {
        const row = seen.globalHistory.get(op) & (globalEntries - 1);
        if (recordsJumps) global.set(row, nudged(global.get(row), true, 2));
      },
      basis: (branch) => [
        seen.choice.get(branch) >= 0
          ? { table: 'globalPrediction', row: seen.globalHistory.get(branch) & (globalEntries - 1) }
          : { table: 'localPrediction', row: seen.localHistory.get(branch) },
      ],
      explain(branch) {
        const [side, history, counter] =
          seen.choice.get(branch) >= 0
            ? ['global', seen.globalHistory.get(branch) & (globalEntries - 1), seen.global.get(branch)]
            : ['local', seen.localHistory.get(branch), seen.local.get(branch)];
        return `it chose the ${side} history, 0x${history.toString(16)}, whose counter of ${counter} said ${direction(counter >= 0)}`;
      },
    };
  },
});
