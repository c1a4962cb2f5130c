import { type Op, Status } from '../../pipeline/operations';
import { ViolationCause } from '../../pipeline/reasons';
import { Remedy } from '../../pipeline/slots';
import { joinHalves } from '../../trace/words';
import { byteSources } from '../facts';
import { type Inspector, atCycle, byteRange, counted } from '../inspector';
import { type Account, type Line, type Role, causesOf } from '../stop';
import { basisLines, castList, squashCost, titled } from './layout';

type Cause = Pick<Account, 'details' | 'roles'>;

export function whatItRead(inspector: Inspector, load: Op): string {
  const sources = new Set(byteSources(inspector, load).map(({ from }) => from));
  return `read ${inspector.bytes(load)} from ${[...sources].join(' and ')} ${atCycle(inspector.ops.executedAt[load])}`;
}

function sharedBytes({ ops, core }: Inspector, load: Op, other: Op): string {
  const offset = core.accesses.offset(load, other);
  const shared = Math.min(ops.size(load), offset + ops.size(other)) - Math.max(offset, 0);
  if (shared < ops.size(load)) return `overlaps ${shared} of those bytes`;
  return shared === 1 ? 'same byte' : `same ${shared} bytes`;
}

/** The last link of a chain is mostly an addition. What held it up is the one that took longest. */
function slowest({ ops, core }: Inspector, chain: readonly Role[]): Op {
  const latency = (op: Op): number => core.due.wakeups.dueAt[op] - ops.issuedAt[op];
  return chain.map(({ op }) => op).reduce((one, other) => (latency(other) > latency(one) ? other : one));
}

function againstStore(inspector: Inspector, load: Op, store: Op): Cause {
  const { pipeline, simulation, now } = inspector;
  const causes = causesOf(inspector, store);
  const behind = causes.length > 0 ? `, behind ${inspector.role(slowest(inspector, causes))}` : '';
  const predictor = simulation.machine.choices.dependence.mechanism.id;
  return {
    details: [
      ...castList(inspector, [
        [load, whatItRead(inspector, load)],
        [store, `older, ${sharedBytes(inspector, load, store)}; its address came ${atCycle(now)}${behind}`],
      ]),
      `${predictor} let the load go: ${pipeline.mechanisms.dependence.explain(load, store)}`,
      ...basisLines(pipeline.mechanisms.dependence.basis?.(load, store), now),
    ],
    roles: [{ op: store, note: 'overtaken by the load' }, ...causes],
  };
}

function againstLoad(inspector: Inspector, load: Op, older: Op): Cause {
  return {
    details: [
      ...castList(inspector, [
        [load, whatItRead(inspector, load)],
        [older, `older, ${sharedBytes(inspector, load, older)}; read them only ${atCycle(inspector.now)}`],
      ]),
      'Another core wrote to the line in between, so the younger load may hold the older value',
    ],
    roles: [{ op: older, note: 'overtaken by a younger load' }, ...causesOf(inspector, older)],
  };
}

function againstSnoop(inspector: Inspector, load: Op): Cause {
  const { low, high, size } = inspector.pipeline.snoops.arrived.facts;
  const older = inspector.core.lsq.loads.oldest();
  const state = inspector.ops.has(older, Status.Performed) ? 'has not committed' : 'has not read its bytes';
  return {
    details: [
      ...castList(inspector, [
        [load, whatItRead(inspector, load)],
        [older, `older, and ${state}`],
      ]),
      `A snoop wrote ${byteRange(joinHalves(low, high), size)} ${atCycle(inspector.now)}; under TSO the two loads could now appear out of order`,
    ],
    roles: [{ op: older, note: 'the oldest load' }, ...causesOf(inspector, older)],
  };
}

function cost(inspector: Inspector, load: Op): Line {
  const { ops, core, pipeline, now } = inspector;
  const position = ops.position[load];
  const isTheLoad = (op: Op): boolean =>
    ops.position[op] === position && ops.storeOf(op) === op && !ops.onWrongPath(op);
  const redone =
    pipeline.mechanisms.repair.remedyFor(load) === Remedy.Reexecute
      ? 'the load and what used its value issue again'
      : squashCost(inspector, ops.age[load]);
  return (hindsight) => {
    const back = hindsight.firstAfter(now, core.events.execute, isTheLoad);
    return `Cost: ${redone}${back === undefined ? '' : `, ${counted(back - now, 'cycle')} until the load is back`}`;
  };
}

export function explainViolation(
  inspector: Inspector,
  load: Op,
  against: Op,
  cause: ViolationCause,
): Account {
  const explain = [againstStore, againstLoad, againstSnoop][cause];
  const { details, roles } = explain(inspector, load, against);
  const isHarmless = cause === ViolationCause.StoreLoad && !inspector.ops.has(load, Status.Tainted);
  return {
    title: titled(inspector, 'Memory-order violation'),
    details: [
      ...details,
      ...(isHarmless ? ['The value happens to be right, but the machine compares only addresses'] : []),
      cost(inspector, load),
    ],
    roles: [{ op: load, note: 'ran ahead' }, ...roles],
  };
}
