import { count } from '../../state/field';
import { Flag, Kind, kindOf, latencyOf } from '../../trace/record';
import type { Core } from '../core';
import type { Op } from '../operations';

const enum Port {
  Alu,
  Mul,
  Div,
  Fp,
  FDiv,
  Branch,
  Load,
  Store,
  StoreData,
  Count,
}

/** The functional units: how many operations of a kind can start in a cycle, and how long each takes. */
export interface Units {
  beginCycle(): void;
  /** Cycles from select until consumers can be selected, as the scheduler expects it. */
  latency(op: Op): number;
  /** Takes a port for the operation, if one is free. */
  claim(op: Op): boolean;
  claimForStoreData(): boolean;
}

export function createUnits({ state, settings, clock, ops }: Core): Units {
  const portOf = new Int32Array(new ArrayBuffer(16 * 4));
  const latencyOfKind = new Int32Array(new ArrayBuffer(16 * 4));
  const capacity = new Int32Array(new ArrayBuffer(Port.Count * 4));
  const used = new Int32Array(new ArrayBuffer(Port.Count * 4));
  const define = (port: Port, ports: number, latency: number, ...kinds: Kind[]): void => {
    capacity[port] = ports;
    for (const kind of kinds) [portOf[kind], latencyOfKind[kind]] = [port, latency];
  };
  define(Port.Alu, settings['ports.alu'], settings['latency.alu'], Kind.Nop, Kind.Alu, Kind.Fence);
  define(Port.Mul, settings['ports.mul'], settings['latency.mul'], Kind.Mul);
  define(Port.Div, settings['ports.div'], settings['latency.div'], Kind.Div);
  define(Port.Fp, settings['ports.fp'], settings['latency.fadd'], Kind.FAdd);
  define(Port.Fp, settings['ports.fp'], settings['latency.fmul'], Kind.FMul);
  define(Port.FDiv, settings['ports.fdiv'], settings['latency.fdiv'], Kind.FDiv);
  define(Port.Branch, settings['ports.branch'], 1, Kind.Branch, Kind.Jump, Kind.Call, Kind.Return);
  define(Port.Load, settings['ports.load'], settings['l1d.latency'], Kind.Load, Kind.Atomic);
  define(Port.Store, settings['ports.store'], 1, Kind.Store);
  define(Port.StoreData, settings['ports.store'], 1);

  // The integer dividers, then the floating-point ones. A divide that is squashed or taken back runs to its end.
  const { freeAt } = state.table('dividers', capacity[Port.Div] + capacity[Port.FDiv], { freeAt: count() });

  function latency(op: Op): number {
    const header = ops.header.get(op);
    const stated = latencyOf(ops.detail.get(op));
    return stated === 0 || (header & Flag.Miss) !== 0 ? latencyOfKind[kindOf(header)] : stated;
  }

  function claimDivider(op: Op, port: Port): boolean {
    const first = port === Port.Div ? 0 : capacity[Port.Div];
    for (let unit = first; unit < first + capacity[port]; unit++) {
      if (freeAt.get(unit) > clock.time.now) continue;
      freeAt.set(unit, clock.time.now + latency(op));
      return true;
    }
    return false;
  }

  return {
    latency,
    beginCycle() {
      for (let port = 0; port < Port.Count; port++) used[port] = 0;
    },
    claim(op) {
      const port = portOf[ops.kind(op)];
      if (port === Port.Div || port === Port.FDiv) return claimDivider(op, port);
      return used[port]++ < capacity[port];
    },
    claimForStoreData: () => used[Port.StoreData]++ < capacity[Port.StoreData],
  };
}
