import { traceFromText } from '../src/formats/open-trace';
import { createSimulation } from '../src/machine/simulation';

const place = { file: 'test' };

export const requestOf = ({ use = [], set = {} }) => ({
  use: use.map((id) => ({ id, place })),
  set: Object.entries(set).map(([key, value]) => ({ key, value, place })),
});

/** `.mtrace` text on a machine, before its first cycle. `options` are `use`, `set`, `skip`, `warmup` and `max`. */
export const prepare = (text, options = {}) =>
  createSimulation(traceFromText(text), [requestOf(options)], options);

/** Runs to the end, with the checker on. */
export function simulate(text, options = {}) {
  const simulation = prepare(text, options);
  simulation.run();
  return simulation.result();
}

/** Runs to the end, and lists the events of these names as `{ name, cycle, line, otherLine, detail }`. */
export function observe(text, names, options = {}) {
  const simulation = prepare(text, options);
  const { events, ops, clock } = simulation.pipeline.core;
  const lineOf = (op) => (op ? ops.line[ops.storeOf(op)] : undefined);
  const seen = [];
  for (const name of names) {
    const signal = events[name] ?? events.ofMechanisms.find((own) => own.name === name);
    signal.listen((op, other, detail) =>
      seen.push({ name, cycle: clock.time.now, line: lineOf(op), otherLine: lineOf(other), detail }),
    );
  }
  simulation.run();
  return { events: seen, result: simulation.result(), simulation };
}
