import { State } from '../../../src/state/state';
import { Kind } from '../../../src/trace/record';

const OPERATIONS = 64;

/** A branch predictor with just enough of a core to call it: fetch, squash and a commit `lag` operations later. */
export function frontEnd(mechanism, settings = {}, lag = 8) {
  const state = new State();
  const { pcs, kinds, outcomes } = state.table(
    'operations',
    OPERATIONS,
    Object.fromEntries(['pcs', 'kinds', 'outcomes'].map((name) => [name, { bits: 0, initial: 0 }])),
  );
  const window = state.variables({ fetched: 0, committed: 0 });
  const defaults = Object.entries(mechanism.settings).map(([key, setting]) => [key, setting.default]);
  const predictor = mechanism.create(
    { ...Object.fromEntries(defaults), ...settings },
    {
      operations: OPERATIONS,
      table: (name, rows, specs) => state.table(name, rows, specs),
      perOperation: (name, specs) => state.table(name, OPERATIONS, specs),
      variables: (initial) => state.variables(initial),
      pcIndex: (op) => pcs.get(op),
      kind: (op) => kinds.get(op),
    },
  );

  function fetch(pc, kind) {
    const op = window.fetched++ % OPERATIONS;
    pcs.set(op, pc);
    kinds.set(op, kind);
    const guess = kind !== Kind.Branch || predictor.predict(op);
    predictor.record(op, guess);
    return { op, guess };
  }

  /** Runs one control operation of the correct path; a misprediction first fetches the PCs of `wrongPath`. */
  function run({ pc, taken, kind = Kind.Branch, wrongPath = [] }) {
    const { op, guess } = fetch(pc, kind);
    outcomes.set(op, Number(taken));
    if (guess !== taken) {
      const squashed = wrongPath.map((other) => fetch(other, other % 4 ? Kind.Branch : Kind.Jump).op);
      for (const victim of [op, ...squashed].reverse()) predictor.forget(victim);
      window.fetched -= squashed.length;
      predictor.record(op, taken);
    }
    while (window.fetched - window.committed > lag) {
      const oldest = window.committed++ % OPERATIONS;
      if (kinds.get(oldest) === Kind.Branch) predictor.train(oldest, outcomes.get(oldest) === 1);
    }
    return guess;
  }

  return {
    state,
    run,
    /** Runs the stream, and counts its mispredictions. */
    misses: (stream) => stream.filter((step) => run(step) !== step.taken).length,
    explainLast: () => predictor.explain((window.fetched - 1) % OPERATIONS),
  };
}

export const repeated = (times, steps) => Array.from({ length: times }, (_, turn) => steps(turn)).flat();

/** The closing branch of a loop of `trips` turns. */
export const loop = (pc, trips) => repeated(trips, (turn) => ({ pc, taken: turn < trips - 1 }));

/** Outcomes that no history predicts, the same on every run. */
export function coin(seed) {
  return () => (seed = (seed * 48_271) % 0x7fffffff) > 0x3fffffff;
}
