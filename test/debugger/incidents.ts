import { expect } from 'vitest';
import { codeOf } from '../../src/debugger/code/code-of';
import { extractTrace } from '../../src/debugger/extract/extract';
import { Inspector } from '../../src/debugger/inspector';
import { History } from '../../src/debugger/time/history';
import { SLOTS } from '../../src/machine/catalogue';
import { CheckFailure } from '../../src/pipeline/check-failure';
import { pcOf } from '../../src/pipeline/describe';
import { prepare } from '../simulation';

const SIGNALS = { 'branch-misprediction': 'misprediction', 'false-dependence': 'falseDependence' };

/**
 * Stops a simulation after each cycle that has an event of this name, as the debugger would. Yields each with what
 * makes it that event, worked out apart from the extractor.
 */
export function* incidentsOf(simulation, event) {
  const { pipeline } = simulation;
  const { events, ops, clock } = pipeline.core;
  const inspector = new Inspector(simulation, codeOf(simulation));
  const history = new History(pipeline);
  const hits = [];
  const note = (op, other = 0, detail = 0) => {
    if (history.isVisiting) return;
    const pcs = [op, other].filter(Boolean).map((one) => pcOf(ops, one));
    const identity = { pcs, cause: ['violation', 'replay'].includes(event) ? detail : undefined };
    hits.push({ inspector, history, identity, incident: { event, cycle: clock.time.now, age: ops.age[op] } });
  };
  (events[SIGNALS[event] ?? event] ?? events.ofMechanisms.find(({ name }) => name === event))?.listen(note);
  for (let isOver = false; !isOver && !pipeline.isFinished();) {
    try {
      history.step(Infinity);
    } catch (error) {
      if (!(error instanceof CheckFailure)) throw error;
      if (event === 'failure') note(error.op);
      isOver = true;
    }
    // An incident cannot tell a store's replay from that of its data, so it means the first.
    if (hits.length > 0)
      yield* hits
        .splice(0)
        .filter(
          (hit, index, all) => all.findIndex(({ incident }) => incident.age === hit.incident.age) === index,
        );
  }
}

/** The machine, stopped at the event of this number. */
export function stopAt(simulation, event, which = 0) {
  let passed = 0;
  for (const stop of incidentsOf(simulation, event)) if (passed++ === which) return stop;
  throw new Error(`The run has only ${passed} of ${event}.`);
}

export const linesOf = (text) => text.trimEnd().split('\n').length;

/** Extracts, and holds the text to its promises: the same event, on the same mechanisms, and true expect lines. */
export async function checkedExtract({ inspector, history, incident, identity }) {
  const extract = await extractTrace(inspector, history, incident);
  const simulation = prepare(extract.text);
  const identities = Array.from(incidentsOf(simulation, incident.event), (stop) => stop.identity);
  expect(identities, extract.text).toContainEqual(identity);
  for (const slot of [...Object.keys(SLOTS), 'addOns'])
    expect(simulation.machine.description[slot]).toEqual(inspector.simulation.machine.description[slot]);
  if (incident.event === 'failure') return extract;
  const verdicts = simulation.result().expectations.map(({ passed }) => passed);
  expect(new Set(verdicts), extract.text).toEqual(new Set([true]));
  return extract;
}
