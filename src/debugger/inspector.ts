import { type Simulation, grouped } from '../machine/simulation';
import type { Core } from '../pipeline/core';
import { addressOf, nameOf, pcOf } from '../pipeline/describe';
import { NO_OP, type Op, type Operations, Stage, Status } from '../pipeline/operations';
import type { Pipeline } from '../pipeline/pipeline';
import { type MicroOp, readMicroOp } from '../trace/micro-op';
import { KIND_NAMES, Word, readsMemory, writesMemory } from '../trace/record';
import { hex } from '../trace/words';
import type { Code, Instance, Location } from './code/code';
import type { Site } from './site';

export const counted = (count: number, noun: string): string =>
  `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
export const atCycle = (cycle: number): string => `at cycle ${grouped(cycle)}`;

/** Reads operations out of a machine, and names them. It changes nothing. */
export class Inspector {
  readonly pipeline: Pipeline;
  readonly core: Core;
  readonly ops: Operations;

  constructor(
    readonly simulation: Simulation,
    readonly code: Code,
  ) {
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

  /** None, unless it is in flight. */
  withAge(age: number | undefined): Op {
    return this.inFlight().find((op) => this.ops.age[op] === age) ?? NO_OP;
  }

  /** Whether the operation of this age has yet to commit or be squashed. */
  isInPipeline(op: Op, age: number): boolean {
    const stage = this.ops.stage[op];
    return this.ops.age[op] === age && stage !== Stage.Free && stage < Stage.Committed;
  }

  /** As in `lw 0x10a3c`, or `load 0x1008` where the mnemonic is not known. */
  name(op: Op): string {
    const pc = this.pc(op);
    const mnemonic = this.code.mnemonic(pc) ?? KIND_NAMES[this.ops.kind(op)];
    return `${mnemonic} ${hex(pc)}${this.ops.has(op, Status.DataHalf) ? ' (data)' : ''}`;
  }

  /** Likewise, but an access goes by its role: `load 0x10a3c`. */
  role(op: Op): string {
    const kind = this.ops.kind(op);
    return readsMemory(kind) || writesMemory(kind) ? nameOf(this.ops, op) : this.name(op);
  }

  pc(op: Op): bigint {
    return pcOf(this.ops, op);
  }

  instance(part: Op): Instance {
    const op = this.ops.storeOf(part);
    return { position: this.ops.position[op], line: this.ops.line[op], pc: this.pc(op) };
  }

  location(op: Op): Location {
    return this.code.locate(this.instance(op));
  }

  site(op: Op): Site | undefined {
    return this.location(op).site;
  }

  /** As in `histogram.c:11 in main`. */
  where(op: Op): string {
    const { where, routine } = this.location(op);
    return [where, routine && `in ${routine}`].filter(Boolean).join(' ');
  }

  /** Where the operation's registers and memory are to be had. A squash gives its position to another. */
  guestPosition(part: Op): number | undefined {
    const op = this.ops.storeOf(part);
    if (op === NO_OP) return this.pipeline.feed.position();
    return this.ops.stage[op] === Stage.Squashed ? undefined : this.ops.position[op];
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
    return size === 0 ? 'no address' : `${byteRange(addressOf(this.ops, op), size)}${this.variable(op)}`;
  }

  /** What follows an access's address if a symbol holds that, as in ` <bins+0x10>`. */
  variable(op: Op): string {
    const symbol = this.code.guest?.symbolAt(addressOf(this.ops, op));
    return symbol ? ` <${symbol}>` : '';
  }

  record(part: Op): MicroOp {
    const { ops } = this;
    const op = ops.storeOf(part);
    const words = new Int32Array(Word.Count);
    const fields = [ops.header, ops.detail, ops.pcLow, ops.pcHigh, ops.addressLow, ops.addressHigh];
    const registers = [ops.sources, ops.moreSources, ops.destinations, ops.moreDestinations, ops.line];
    words.set(fields.map((field) => field[op]));
    for (let word = 0; word < 4; word++) words[Word.Value + word] = ops.values.word[op * 4 + word];
    words.set(
      registers.map((field) => field[op]),
      Word.Sources,
    );
    return readMicroOp(words, 0);
  }

  text(op: Op): string {
    return this.code.text(this.record(op));
  }

  /** Those still in flight. */
  producers(op: Op): Op[] {
    const { dataflow } = this.core;
    const inputs = Array.from({ length: dataflow.inputCount[op] }, (_, input) =>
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
