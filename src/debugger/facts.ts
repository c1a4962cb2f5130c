/** What there is to know of one operation, for hovers and views. */
import { grouped } from '../machine/simulation';
import { addressOf } from '../pipeline/describe';
import { Source } from '../pipeline/memory/load-store-queue';
import { NO_OP, type Op, Stage, Status } from '../pipeline/operations';
import { Kind, readsMemory, writesMemory } from '../trace/record';
import { hex } from '../trace/words';
import { type Inspector, atCycle, counted } from './inspector';
import { describePart, describeProgress } from './progress';

export interface Fact {
  readonly name: string;
  readonly value: string;
  /** The operation that the value names. */
  readonly about?: Op;
  /** The bytes that it names. */
  readonly address?: bigint;
  readonly size?: number;
}

export const isAccess = ({ ops }: Inspector, op: Op): boolean =>
  readsMemory(ops.kind(op)) || writesMemory(ops.kind(op));

function withAge(inspector: Inspector, op: Op): string {
  const notes = [inspector.location(op).source, `age ${grouped(inspector.ops.age[op])}`];
  return `${inspector.role(op)} (${notes.filter(Boolean).join(', ')})`;
}

/** Where an access is held, as in `LQ 5`. */
export function queueEntryName({ ops, core: { lsq, settings } }: Inspector, op: Op): string {
  if (ops.stage[op] === Stage.Fetched) return 'Front end';
  const entries = [
    ...(readsMemory(ops.kind(op)) ? [`LQ ${(lsq.loadNumber[op] >>> 0) % settings.lq}`] : []),
    ...(writesMemory(ops.kind(op)) ? [`SQ ${(lsq.storeNumber[op] >>> 0) % settings.sq}`] : []),
  ];
  return ops.stage[op] === Stage.Committed ? 'Store buffer' : entries.join(', ');
}

/** As in `[0x8000]:8 complete`. */
export function summarizeAccess(inspector: Inspector, op: Op): string {
  const { ops } = inspector;
  const bytes = ops.size(op) === 0 ? '[?]' : `[${hex(addressOf(ops, op))}]:${ops.size(op)}`;
  return `${bytes} ${describeProgress(inspector, op)}`;
}

/** Runs of a performed load's bytes that came from one place. */
export function byteSources(
  inspector: Inspector,
  load: Op,
): { first: number; last: number; from: string; store: Op }[] {
  const { ops, core } = inspector;
  const sourceOf = (byte: number): number => core.lsq.source[core.lsq.bytesOf(load) + byte];
  const runs = [];
  for (let first = 0, last = 0; first < ops.size(load); first = ++last) {
    const age = sourceOf(first);
    while (last + 1 < ops.size(load) && sourceOf(last + 1) === age) last++;
    const store = core.lsq.stores.toArray().find((other) => ops.age[other] === age) ?? NO_OP;
    const gone = age === Source.Cache ? 'the L1' : `a store that has left (age ${grouped(age)})`;
    runs.push({ first, last, store, from: store === NO_OP ? gone : withAge(inspector, store) });
  }
  return runs;
}

function predictedProducer(inspector: Inspector, op: Op): Fact {
  const { ops, pipeline } = inspector;
  const name = ops.kind(op) === Kind.Load ? 'predicted producer' : 'ordered behind';
  const { dependence } = pipeline.mechanisms;
  const store = dependence.predictedProducer?.(op) ?? ops.heldFor[op];
  if (store === NO_OP) return { name, value: 'none' };
  if (!ops.isInFlightBefore(store, op)) return { name, value: 'a store that has left' };
  return { name, value: withAge(inspector, store), about: store };
}

function loadFacts(inspector: Inspector, load: Op): Fact[] {
  const { ops } = inspector;
  const taken: Fact[] = ops.has(load, Status.Performed)
    ? byteSources(inspector, load).map(({ first, last, from, store }) => ({
        name: first === last ? `byte ${first}` : `bytes ${first}..${last}`,
        value: `from ${from}, ${atCycle(ops.executedAt[load])}`,
        about: store || undefined,
      }))
    : [{ name: 'bytes', value: 'not read yet' }];
  const producers = inspector.trueProducers(load);
  const truth =
    producers.map((store) => withAge(inspector, store)).join(', ') || 'memory; no store in the queue';
  return [
    ...taken,
    predictedProducer(inspector, load),
    { name: 'true producer', value: truth, about: producers[0] },
  ];
}

function storeFacts(inspector: Inspector, store: Op): Fact[] {
  const { ops, core } = inspector;
  const known = (part: Op): string =>
    ops.has(part, Status.Resolved)
      ? `in the queue since cycle ${grouped(ops.executedAt[part])}`
      : describePart(inspector, part);
  const readers = core.lsq.loads
    .toArray()
    .filter((load) => ops.isOlder(store, load) && core.accesses.overlap(store, load))
    .filter((load) => inspector.trueProducers(load).includes(store));
  const predicted = predictedProducer(inspector, store);
  return [
    { name: 'address part', value: known(store) },
    ...(ops.partner[store] === NO_OP ? [] : [{ name: 'data part', value: known(ops.dataOf(store)) }]),
    ...(predicted.about ? [predicted] : []),
    {
      name: 'true consumers',
      value: readers.map((load) => withAge(inspector, load)).join(', ') || 'none in flight',
      about: readers[0],
    },
  ];
}

/** An access's entry in the load or store queue. */
export function queueFacts(inspector: Inspector, op: Op): Fact[] {
  const { ops } = inspector;
  const size = ops.size(op);
  const { value } = inspector.record(op);
  const isQueued = ops.stage[op] !== Stage.Fetched;
  return [
    { name: 'age', value: grouped(ops.age[op]) },
    {
      name: 'address',
      value: size === 0 ? 'unknown' : hex(addressOf(ops, op)) + inspector.variable(op),
      ...(size > 0 && { address: addressOf(ops, op), size }),
    },
    { name: 'size', value: size === 0 ? 'unknown' : counted(size, 'byte') },
    ...(value === undefined ? [] : [{ name: inspector.code.words.value, value: hex(value) }]),
    { name: 'state', value: describeProgress(inspector, op) },
    ...(isQueued && readsMemory(ops.kind(op)) ? loadFacts(inspector, op) : []),
    ...(isQueued && ops.kind(op) === Kind.Store ? storeFacts(inspector, op) : []),
  ];
}

export function operationFacts(inspector: Inspector, part: Op): Fact[] {
  const { ops, pipeline } = inspector;
  const op = ops.storeOf(part);
  const issues = ops.issues[op];
  const { source } = inspector.location(op);
  const renamed =
    ops.stage[op] === Stage.Fetched
      ? []
      : inspector
          .record(op)
          .destinations.map(
            (register, index) =>
              `${inspector.code.registerName(register)} → p${pipeline.renaming.allocated(op, index)}`,
          );
  const basics = [
    { name: 'age', value: grouped(ops.age[op]) },
    { name: 'state', value: describeProgress(inspector, op) },
  ];
  return [
    { name: 'operation', value: inspector.text(op) },
    { name: 'pc', value: hex(inspector.pc(op)) },
    ...(source ? [{ name: 'source', value: inspector.where(op) }] : []),
    ...(isAccess(inspector, op) ? queueFacts(inspector, op) : basics),
    { name: 'fetched', value: atCycle(ops.fetchedAt[op]) },
    ...(issues === 0
      ? []
      : [
          {
            name: 'issued',
            value: `${issues > 1 ? `${issues} times, last ` : ''}${atCycle(ops.issuedAt[op])}`,
          },
        ]),
    ...(renamed.length > 0 ? [{ name: 'renamed', value: renamed.join(', ') }] : []),
  ];
}
