import { expect, test } from 'vitest';
import { figuresOf, meanOf, metricOf, sharedTables } from '../../src/study/figures';
import { measurementOf, tableOf } from './specimens';

const whole = (measurement) => [{ measurement, weight: 1 }];
const noneShared = () => false;

test('a whole input keeps its counts, and its rates are per thousand instructions', () => {
  const figures = figuresOf(
    whole(measurementOf({ instructions: 4000, cycles: 1600, violations: 6 })),
    noneShared,
  );
  expect(figures).toMatchObject({ ipc: 2.5, cycles: 1600, violations: 6, violationsPki: 1.5, replaysPki: 0 });
});

test('weighted regions give the inverse of the weighted CPI, whatever their lengths and the sum of the weights', () => {
  const figures = figuresOf(
    [
      { measurement: measurementOf({ instructions: 1000, cycles: 1000, violations: 4 }), weight: 3 },
      { measurement: measurementOf({ instructions: 100, cycles: 500, violations: 2 }), weight: 1 },
    ],
    noneShared,
  );
  expect(figures.ipc).toBeCloseTo(1 / (0.75 * 1 + 0.25 * 5), 12);
  expect(figures.violationsPki).toBeCloseTo(0.75 * 4 + 0.25 * 20, 12);
  expect(figures.instructions).toBe(1100);
});

test('a run without instructions has no IPC, and no figure that is not a number', () => {
  const figures = figuresOf(whole(measurementOf({ instructions: 0, cycles: 0 })), noneShared);
  expect(figures).not.toHaveProperty('ipc');
  expect(Object.values(figures).filter((value) => !Number.isFinite(value))).toEqual([]);
});

test('storage leaves out the tables that all machines have at the same size', () => {
  const machines = [64, 256].map((bits) => measurementOf({}, [tableOf('btb', 1000), tableOf('ssit', bits)]));
  expect(figuresOf(whole(machines[1]), sharedTables(machines))).toMatchObject({
    storageBits: 256,
    totalStorageBits: 1256,
  });
});

test('counted accesses become figures of their table, and every figure has a label', () => {
  const tables = [tableOf('ssit', 8, { reads: 500, writes: 2, searches: 0 }), tableOf('btb', 8)];
  const figures = figuresOf(whole(measurementOf({}, tables)), noneShared);
  expect(figures).toMatchObject({ 'readsPki.ssit': 500, 'writesPki.ssit': 2 });
  expect(figures).not.toHaveProperty(['readsPki.btb']);
  expect(Object.keys(figures).filter((name) => !metricOf(name))).toEqual([]);
  expect(metricOf('constructor')).toBeUndefined();
});

test('IPC has a geometric mean and rates an arithmetic one, and a figure that one input lacks has none', () => {
  const mean = meanOf([
    { ipc: 1, violationsPki: 0, speedup: 2 },
    { ipc: 4, violationsPki: 3 },
  ]);
  expect(mean).toEqual({ ipc: expect.closeTo(2, 12), violationsPki: 1.5 });
});
