import { printOperation } from '../language/printer';
import { type Simulation, grouped } from '../machine/simulation';
import type { Core } from '../pipeline/core';
import { addressOf, nameOf, pcOf } from '../pipeline/describe';
import { NO_OP, type Op, type Operations, Stage, Status } from '../pipeline/operations';
import type { Pipeline } from '../pipeline/pipeline';
import { type MicroOp, readMicroOp } from '../trace/micro-op';
import { Word } from '../trace/record';
import type { Trace } from '../trace/trace';
import { hex } from '../trace/words';
import { type Site, describeSite, siteAt } from './site';

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
export const atCycle = (cycle: number): string => `at cycle ${grouped(cycle)}`;

/** Reads operations out of a machine, and names them. It changes nothing. */
export class Inspector {
  readonly pipeline: Pipeline;
  readonly core: Core;
  readonly ops: Operations;

  constructor(readonly simulation: Simulation) {
    this.pipeline = simulation.pipeline;
    this.core = simulation.pipeline.core;
    this.ops = this.core.ops;
  }

  get now(): number {
    return this.core.clock.time.now;
  }

  /** Oldest first: the store buffer, the ROB, then the front end. */
  inFlight(): Op[] {
    const { lsq, rob, frontEnd } = this.core;
    return [...lsq.stores.toArray().slice(0, lsq.buffer.committed), ...rob.toArray(), ...frontEnd.toArray()];
  }

  /** The oldest operation that has not committed, or none. */
  oldest(): Op {
    const { rob, frontEnd } = this.core;
    return !rob.isEmpty() ? rob.oldest() : !frontEnd.isEmpty() ? frontEnd.oldest() : NO_OP;
  }

  /** Whether the operation of this age has yet to commit or be squashed. */
  isInPipeline(op: Op, age: number): boolean {
    const stage = this.ops.stage.get(op);
    return this.ops.age.get(op) === age && stage !== Stage.Free && stage < Stage.Committed;
  }

  name(op: Op): string {
    return `${nameOf(this.ops, op)}${this.ops.has(op, Status.DataHalf) ? ' (data)' : ''}`;
  }

  pc(op: Op): bigint {
    return pcOf(this.ops, op);
  }

  site(part: Op): Site {
    const op = this.ops.storeOf(part);
    return siteAt(this.simulation.input as Trace, this.ops.position.get(op), this.ops.line.get(op));
  }

  where(op: Op): string {
    return describeSite(this.simulation.input as Trace, this.site(op));
  }

  /** What sets this instance apart from a plain one. */
  labels(part: Op): string[] {
    const op = this.ops.storeOf(part);
    return this.ops.onWrongPath(op)
      ? ['wrong path']
      : this.ops.has(op, Status.Refetched)
        ? ['refetched']
        : [];
  }

  /** As in `0x8000..0x8007`. */
  bytes(op: Op): string {
    const size = this.ops.size(op);
    return size === 0 ? 'no address' : byteRange(addressOf(this.ops, op), size);
  }

  record(part: Op): MicroOp {
    const { ops } = this;
    const op = ops.storeOf(part);
    const words = new Int32Array(Word.Count);
    const fields = [ops.header, ops.detail, ops.pcLow, ops.pcHigh, ops.addressLow, ops.addressHigh];
    const registers = [ops.sources, ops.moreSources, ops.destinations, ops.moreDestinations, ops.line];
    words.set(fields.map((field) => field.get(op)));
    words.set(ops.values.word.cells.subarray(op * 4, op * 4 + 4), Word.Value);
    words.set(
      registers.map((field) => field.get(op)),
      Word.Sources,
    );
    return readMicroOp(words, 0);
  }

  /** As `.mtrace` writes it. */
  text(op: Op): string {
    return printOperation(this.record(op));
  }

  /** Those still in flight. */
  producers(op: Op): Op[] {
    const { dataflow } = this.core;
    const inputs = Array.from({ length: dataflow.inputCount.get(op) }, (_, input) =>
      dataflow.producer(op, input),
    );
    return [...new Set(inputs)].filter((producer) => producer !== NO_OP);
  }

  /** The stores in the queue from which program order gives the load a byte, youngest first. */
  trueProducers(load: Op): Op[] {
    const { oracle } = this.core;
    const stores: Op[] = [];
    for (let store = oracle.producer(load, NO_OP); store !== NO_OP; store = oracle.producer(load, store)) {
      stores.push(store);
    }
    return stores;
  }
}

export const byteRange = (address: bigint, size: number): string =>
  size === 1 ? hex(address) : `${hex(address)}..${hex(BigInt.asUintN(64, address + BigInt(size - 1)))}`;
