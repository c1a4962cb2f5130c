import { count } from '../../state/field';
import { Flag, Kind, kindOf, latencyOf } from '../../trace/record';
import type { Core } from '../core';
import type { Op } from '../operations';

const enum Port {
  /** Never runs out. */
  None,
  Alu,
  Mul,
  Div,
  Fp,
  FMul,
  FDiv,
  Branch,
  Load,
  Store,
  Memory,
  StoreData,
  Count,
}

const enum Kinds {
  Count = 16,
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

const numbers = (length: number): Int32Array => new Int32Array(new ArrayBuffer(length * 4));

export function createUnits({ state, settings, clock, ops }: Core): Units {
  const capacity = numbers(Port.Count);
  const left = numbers(Port.Count);
  /** An operation needs its own port, and one of the wider group that this belongs to. */
  const groupOf = numbers(Port.Count);
  const portOf = numbers(Kinds.Count);
  const plainLatency = numbers(Kinds.Count);
  const define = (port: Port, ports: number, latency: number, ...kinds: Kind[]): void => {
    capacity[port] = ports;
    for (const kind of kinds) [portOf[kind], plainLatency[kind]] = [port, latency];
  };
  define(Port.None, settings.issueWidth, 0);
  define(Port.Alu, settings['ports.alu'], settings['latency.alu'], Kind.Nop, Kind.Alu, Kind.Fence);
  define(Port.Mul, settings['ports.mul'], settings['latency.mul'], Kind.Mul);
  define(Port.Div, settings['ports.div'], settings['latency.div'], Kind.Div);
  define(Port.Fp, settings['ports.fp'], settings['latency.fadd'], Kind.FAdd);
  define(Port.FMul, settings['ports.fmul'], settings['latency.fmul'], Kind.FMul);
  define(Port.FDiv, settings['ports.fdiv'], settings['latency.fdiv'], Kind.FDiv);
  define(Port.Branch, settings['ports.branch'], 1, Kind.Branch, Kind.Jump, Kind.Call, Kind.Return);
  define(Port.Load, settings['ports.load'], settings['l1d.latency'], Kind.Load, Kind.Atomic);
  define(Port.Store, settings['ports.store'], 1, Kind.Store);
  define(Port.Memory, settings['ports.memory'], 0);
  define(Port.StoreData, settings['ports.store'], 1);
  groupOf[Port.FMul] = Port.Fp;
  groupOf[Port.Load] = groupOf[Port.Store] = Port.Memory;
  if (settings.sharedDividers) [groupOf[Port.Div], groupOf[Port.FDiv]] = [Port.Mul, Port.FMul];

  const variantLatency = numbers(Kinds.Count);
  variantLatency.set(plainLatency);
  variantLatency[Kind.FAdd] = settings['latency.fmove'];
  variantLatency[Kind.FMul] = settings['latency.fmadd'];
  variantLatency[Kind.FDiv] = settings['latency.fsqrt'];

  // The integer dividers, then the floating-point ones. A divide that is squashed or taken back runs to its end.
  const integerDividers = settings['ports.div'];
  const dividers = integerDividers + settings['ports.fdiv'];
  const { freeAt } = state.arrays('dividers', dividers, { freeAt: count() });

  function latency(op: Op): number {
    const header = ops.header[op];
    const stated = latencyOf(ops.detail[op]);
    if (stated !== 0 && (header & Flag.Miss) === 0) return stated;
    if ((header & (Flag.Variant | Flag.Serial)) === 0) return plainLatency[kindOf(header)];
    if ((header & Flag.Variant) !== 0) return variantLatency[kindOf(header)];
    return Math.max(plainLatency[kindOf(header)], settings['latency.serial']);
  }

  function occupyDivider(op: Op, port: Port): void {
    let unit = port === Port.Div ? 0 : integerDividers;
    while (freeAt[unit] > clock.time.now) unit++;
    freeAt[unit] = clock.time.now + latency(op);
  }

  return {
    latency,
    beginCycle() {
      for (let port = 0; port < Port.Count; port++) left[port] = capacity[port];
      for (let unit = 0; unit < dividers; unit++) {
        if (freeAt[unit] <= clock.time.now) continue;
        const port = unit < integerDividers ? Port.Div : Port.FDiv;
        left[port]--;
        if (settings.sharedDividers) left[groupOf[port]]--;
      }
    },
    claim(op) {
      const port = portOf[ops.kind(op)];
      if (left[port] <= 0 || left[groupOf[port]] <= 0) return false;
      left[port]--;
      left[groupOf[port]]--;
      if (port === Port.Div || port === Port.FDiv) occupyDivider(op, port);
      return true;
    },
    claimForStoreData: () => left[Port.StoreData]-- > 0,
  };
}
