/** What became of labelled instructions in a run, for `expect` lines. */
import type { Scope, Value } from '../language/expression';
import { pcOf } from '../pipeline/describe';
import type { Signal } from '../pipeline/events';
import { type Op, Status } from '../pipeline/operations';
import type { Pipeline } from '../pipeline/pipeline';
import { Flag, readsMemory, writesMemory } from '../trace/record';
import type { Labels } from '../trace/trace';
import { hex } from '../trace/words';
import { joinScopes, scopeOf } from './scopes';

const TALLIES = {
  count: 'Instances that retired',
  fetches: 'Times that it was fetched on the correct path',
  issues: 'Times that it issued',
  replays: 'Times that it had to issue again',
  violations: 'Violations of this load',
  falseDependences: 'Times that a prediction held this load in vain',
  mispredictions: 'Mispredictions of this branch',
};

const FACTS = {
  pc: 'Its address',
  fetchedAt: 'The cycle of its last fetch',
  dispatchedAt: 'The cycle of its last dispatch',
  issuedAt: 'The cycle of its last issue',
  executedAt: 'The cycle in which a load last took its bytes, or a store its address',
  completedAt: 'The cycle in which its result was last verified',
  committedAt: 'The cycle in which it retired',
  writtenAt: 'The cycle in which a store wrote the cache',
  source:
    'Of a load: the label, or else the PC, of the youngest store that forwarded it a byte, as text; or "cache"',
};

export const LABEL_FIELDS: Readonly<Record<string, string>> = { ...TALLIES, ...FACTS };

type Tally = keyof typeof TALLIES;
type Instance = Record<Tally, number> & Partial<Record<keyof typeof FACTS, Value>>;

/** Later instances count in the sums alone. */
const MOST_INSTANCES = 100_000;

const blank = (): Instance => Object.fromEntries(Object.keys(TALLIES).map((name) => [name, 0])) as Instance;

const fieldsOf = (instance: Instance): Scope =>
  scopeOf(Object.fromEntries(Object.keys(LABEL_FIELDS).map((name) => [name, () => instance[name as Tally]])));

/** The retired instances of one instruction. */
class History {
  private readonly instances: Instance[] = [];
  private readonly sums = blank();
  private last = blank();

  add(instance: Instance): void {
    for (const name of Object.keys(TALLIES) as Tally[]) this.sums[name] += instance[name];
    if (this.instances.length < MOST_INSTANCES) this.instances.push(instance);
    this.last = instance;
  }

  /** By an index, one instance. Without one, the sums of the tallies and the facts of the last instance. */
  get scope(): Scope {
    const byIndex = (name: string): Scope | undefined =>
      /^\d+$/.test(name) && Number(name) < this.instances.length
        ? fieldsOf(this.instances[Number(name)])
        : undefined;
    return joinScopes(fieldsOf({ ...this.last, ...this.sums }), { get: byIndex, keys: () => [] });
  }
}

/** For a look at an `expect` line without a run: every instance has every field. */
export function specimenOfLabels(labels: Labels): Scope {
  const fields = new Map(Object.keys(LABEL_FIELDS).map((name) => [name, name === 'source' ? '' : 0]));
  const any: Scope = {
    get: (name) => (/^\d+$/.test(name) ? fields : fields.get(name)),
    keys: () => fields.keys(),
  };
  return { get: (name) => (labels.has(name) ? any : undefined), keys: () => labels.keys() };
}

/** Call before the first cycle, and read the result after the last. An instruction goes by its first micro-op. */
export function followLabels({ core, statistics }: Pipeline, labels: Labels): Scope {
  const { ops, events, lsq, clock } = core;
  const names = new Map([...labels].reverse().map(([name, line]) => [line, name]));
  const histories = new Map([...names.keys()].map((line) => [line, new History()]));
  /** By position, which outlives a squash. */
  const open = new Map<number, Instance>();
  /** By age: what to call each store that a load in flight may have read from. */
  const stores = new Map<number, string>();

  function follow(signal: Signal, note: (instance: Instance, op: Op) => unknown): void {
    signal.listen((op) => {
      if (ops.has(op, Status.DataHalf) || ops.onWrongPath(op) || !(ops.header[op] & Flag.First)) return;
      if (!histories.has(ops.line[op])) return;
      const instance = open.get(ops.position[op]) ?? blank();
      open.set(ops.position[op], instance);
      note(instance, op);
    });
  }

  function sourceOf(load: Op): string {
    const ages = Array.from({ length: ops.size(load) }, (_, byte) => lsq.source[lsq.bytesOf(load) + byte]);
    return stores.get(Math.max(...ages)) ?? 'cache';
  }

  events.dispatch.listen((op) => {
    if (!writesMemory(ops.kind(op)) || ops.onWrongPath(op)) return;
    stores.set(ops.age[op], names.get(ops.line[op]) ?? hex(pcOf(ops, op)));
    if (stores.size > 2 * ops.capacity) stores.delete(stores.keys().next().value!);
  });
  follow(
    events.fetch,
    (one, op) => Object.assign(one, { pc: pcOf(ops, op), fetchedAt: clock.time.now }).fetches++,
  );
  follow(events.dispatch, (one) => (one.dispatchedAt = clock.time.now));
  follow(events.issue, (one) => Object.assign(one, { issuedAt: clock.time.now }).issues++);
  follow(events.execute, (one, op) => {
    one.executedAt = clock.time.now;
    if (readsMemory(ops.kind(op))) one.source = sourceOf(op);
  });
  follow(events.complete, (one) => (one.completedAt = clock.time.now));
  follow(events.replay, (one) => one.replays++);
  follow(events.violation, (one) => one.violations++);
  follow(events.falseDependence, (one) => one.falseDependences++);
  follow(events.misprediction, (one) => one.mispredictions++);
  follow(events.commit, (one, op) => {
    if (statistics.isWarm())
      histories.get(ops.line[op])!.add(Object.assign(one, { count: 1, committedAt: clock.time.now }));
    if (!writesMemory(ops.kind(op)) || one.writtenAt !== undefined) open.delete(ops.position[op]);
  });
  follow(events.write, (one, op) => {
    one.writtenAt = clock.time.now;
    if (one.count > 0 || !statistics.isWarm()) open.delete(ops.position[op]);
  });
  return { get: (name) => histories.get(labels.get(name) ?? 0)?.scope, keys: () => labels.keys() };
}
