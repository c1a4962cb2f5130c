import { expect, test } from 'vitest';
import { Schedule } from '../../../src/study/sweep/schedule';

const runsOf = (workload: string, count: number, max?: number) =>
  Array.from({ length: count }, () => ({ workload, job: { region: { max } } }));

test('each workload is tried once, the longest region first, and then the slowest goes first', () => {
  const schedule = new Schedule([...runsOf('a', 3, 10), ...runsOf('b', 3, 20), ...runsOf('c', 2)], 1);
  const order = Array.from({ length: 8 }, () => {
    const run = schedule.start();
    schedule.finish(run);
    schedule.learn(run, { a: 9, b: 1, c: 5 }[run.workload]);
    return run.workload;
  });
  expect(order.join('')).toBe('cbaaacbb');
});

test('the time left comes from how far the runs are and from those that have ended', () => {
  let now = 0;
  const schedule = new Schedule(runsOf('a', 4), 2, () => now);
  const [first, second] = [schedule.start(), schedule.start()];
  expect(schedule.timeLeft()).toBeUndefined();
  now = 5;
  schedule.advance(first, 0.5);
  expect(schedule.timeLeft()).toBe(15);
  now = 10;
  for (const run of [first, second]) schedule.finish(run);
  schedule.learn(first, 10);
  schedule.finish(schedule.start());
  schedule.start();
  now = 12;
  expect(schedule.timeLeft()).toBe(8);
});
