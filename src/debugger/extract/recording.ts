/** Runs the stretch before an event again, and notes all that a trace of it could need. */
import { basename } from 'node:path';
import { printPreamble } from '../../language/printer';
import type { Machine } from '../../machine/machine';
import { grouped } from '../../machine/simulation';
import { CheckFailure } from '../../pipeline/check-failure';
import { CacheLevel } from '../../pipeline/events';
import { accessCells } from '../../pipeline/memory/byte-memory';
import { Cell } from '../../pipeline/memory/cell';
import { type Op, Status } from '../../pipeline/operations';
import { Reason } from '../../pipeline/reasons';
import { InputError } from '../../trace/input-error';
import type { MicroOp } from '../../trace/micro-op';
import { Flag, Kind, Limit, readsMemory } from '../../trace/record';
import { joinHalves } from '../../trace/words';
import type { Inspector } from '../inspector';
import type { Incident } from '../stop';
import type { History } from '../time/history';
import { type Step, isWrong } from './draft';
import { FAILURE, type Sighting, sightingOfFailure, watch } from './sighting';
import { type TableImage, imageOf } from './tables';

/** How many operations before the event's own each window starts. */
const REACHES = [0, 32, 128, 512, 2048, 8192];

/** A micro-op as it was last fetched, or a snoop, with what became of it. */
export interface Executed extends Step {
  readonly age: number;
  readonly position: number;
  readonly wasMispredicted?: boolean;
  /** The `memory` line for what a load's bytes held when it was fetched, if that was known. */
  readonly memory?: string;
  hasMissed?: boolean;
  /** Cycles that an access waited for its line, whether it or another had asked for that. */
  lineWait?: number;
  dispatchedAt?: number;
  completedAt?: number;
}

export interface Window {
  readonly reach: number;
  /** The age of its first operation. */
  readonly from: number;
  /** As they were just before that was fetched. */
  readonly tables: TableImage;
}

/** Plain data, for the worker. */
export interface Recording extends Pick<Sighting, 'title' | 'counter'> {
  readonly incident: Incident;
  /** The input's base name. */
  readonly input: string;
  readonly machine: Machine['description'];
  /** The files of those in use. */
  readonly plugins: readonly string[];
  readonly grounds: string;
  /** In program order, up to the youngest in flight. A wrong path follows its branch. */
  readonly steps: readonly Executed[];
  /** The shortest first. */
  readonly windows: readonly Window[];
  /** As they were when the event's cycle began. */
  readonly lastTables: TableImage;
}

function knownValue(cells: Int32Array, size: number): bigint | undefined {
  const bytes = cells.subarray(0, size);
  if (size === 0 || size > Limit.ValueBytes || bytes.some((cell) => !(cell & Cell.Known))) return undefined;
  return bytes.reduceRight((value, cell) => (value << 8n) | BigInt(cell & Cell.Value), 0n);
}

/** Follows what is fetched, and what happens to it. */
class Recorder {
  private readonly steps: Executed[] = [];
  private readonly byAge = new Map<number, Executed>();
  /** By the position of the operation from whose completion their delays count. */
  private readonly snoops = new Map<number, Executed[]>();
  private readonly cells = accessCells();
  private lastCompleted?: Executed;
  private instruction = 0;

  constructor(private readonly inspector: Inspector) {}

  /** Returns the ways to stop. */
  listen(): (() => void)[] {
    const { inspector } = this;
    const { ops, events, settings } = inspector.core;
    const note = (op: Op, facts: Partial<Executed>): void =>
      void Object.assign(this.byAge.get(ops.age[op]) ?? {}, facts);
    return [
      events.fetch.listen((op) => this.onFetch(op)),
      events.snoop.listen(() => this.onSnoop()),
      events.dispatch.listen((op) => note(op, { dispatchedAt: inspector.now })),
      events.complete.listen((op) => {
        if (ops.has(op, Status.DataHalf) || ops.onWrongPath(op)) return;
        note(op, { completedAt: inspector.now });
        this.lastCompleted = this.byAge.get(ops.age[op]) ?? this.lastCompleted;
      }),
      events.cacheMiss.listen((op, _other, level) => {
        if (level === CacheLevel.L1D) note(op, { hasMissed: true });
      }),
      events.replay.listen((op, culprit, reason) => {
        if (reason !== Reason.CacheMiss && reason !== Reason.MshrsFull) return;
        if (op !== culprit && this.byAge.get(ops.age[culprit])?.lineWait) return;
        note(culprit, {
          lineWait: ops.lineReadyAt[culprit] - ops.issuedAt[culprit] - settings.issueToExecute,
        });
      }),
    ];
  }

  /** The steps so far, with each snoop after its operation. */
  take(cast: readonly Op[]): Executed[] {
    const { inspector } = this;
    const ages = cast.map((op) => inspector.ops.age[op]);
    const { code } = inspector;
    const atEachPc = new Map(code.guest ? this.steps.map((step) => [step.op.pc, step]) : []);
    // To look up a library's line would warn the user that its source is missing.
    const origins = new Map(
      [...atEachPc].map(([pc, step]) => [pc, code.isOwn(pc) ? this.originOf(step) : '']),
    );
    return this.steps.flatMap((step) => {
      const role = ages.indexOf(step.age);
      const snoops = (!isWrong(step) && this.snoops.get(step.position)) || [];
      return [
        role < 0
          ? { ...step, origin: origins.get(step.op.pc) }
          : { ...step, role, origin: this.originOf(step) },
        ...snoops.map((snoop) => ({ ...snoop, age: step.age })),
      ];
    });
  }

  private originOf({ op: { pc, line }, position }: Executed): string {
    const { code } = this.inspector;
    const { source, where, routine, site } = code.locate({ position, line, pc });
    const place = source ?? routine ?? (site?.page === undefined ? where : '');
    return [code.mnemonic(pc), place].filter(Boolean).join(', ');
  }

  private onFetch(fetched: Op): void {
    const { inspector, steps } = this;
    const { ops } = inspector;
    const op = inspector.record(fetched);
    const position = ops.position[fetched];
    if (ops.has(fetched, Status.Refetched)) this.forgetFrom(position);
    if (op.flags & Flag.First) this.instruction++;
    const step = {
      op,
      position,
      age: ops.age[fetched],
      instruction: this.instruction,
      wasMispredicted: ops.has(fetched, Status.Mispredicted),
      memory: readsMemory(op.kind) ? this.memoryLine(fetched, op) : undefined,
    };
    steps.push(step);
    this.byAge.set(step.age, step);
  }

  /** A squash has undone these steps. A wrong path goes with its branch. */
  private forgetFrom(position: number): void {
    const { steps } = this;
    for (let index = steps.length - 1; index >= 0; index--) {
      if (isWrong(steps[index])) continue;
      if (steps[index].position < position) return;
      steps.length = index;
    }
  }

  private memoryLine(load: Op, { address, size }: MicroOp): string | undefined {
    const { ops, memory } = this.inspector.core;
    if (address === undefined || ops.onWrongPath(load)) return undefined;
    memory.read(ops.addressLow[load], ops.addressHigh[load], size, this.cells);
    const value = knownValue(this.cells, size);
    if (value === undefined) return undefined;
    return printPreamble({ use: [], set: [], tables: [], memory: [{ address, size, value }] }).trimEnd();
  }

  private onSnoop(): void {
    const { inspector, lastCompleted: anchor } = this;
    if (!anchor) return;
    const { facts, cells } = inspector.pipeline.snoops.arrived;
    const op: MicroOp = {
      kind: Kind.Snoop,
      flags: 0,
      pc: 0n,
      length: 0,
      addressSources: [],
      dataSources: [],
      destinations: [],
      address: joinHalves(facts.low, facts.high),
      size: facts.size,
      value: knownValue(cells, facts.size),
      latency: Math.min(inspector.now - anchor.completedAt!, Limit.Latency),
      line: facts.line,
    };
    const { position, age } = anchor;
    this.snoops.set(position, [...(this.snoops.get(position) ?? []), { op, position, age, instruction: 0 }]);
  }
}

export function record(inspector: Inspector, history: History, incident: Incident): Recording {
  const { pipeline, ops, core, simulation } = inspector;
  const { fetch } = pipeline;
  const focus = incident.age || fetch.status.age;
  const earliest = Math.min(focus, ops.age[inspector.oldest()] || focus) - REACHES.at(-1)!;
  const recorder = new Recorder(inspector);
  const windows: Window[] = [];
  let lastTables: TableImage = [];
  let recording: Recording | undefined;

  function see(sighting: Sighting): void {
    const { cast, title, counter } = sighting;
    if (recording || inspector.now !== incident.cycle) return;
    if (incident.age !== 0 && ops.age[cast[0]] !== incident.age) return;
    recording = {
      incident,
      title,
      counter,
      windows,
      lastTables,
      input: basename(simulation.input.path),
      machine: simulation.machine.description,
      plugins: simulation.machine.plugins.map(({ file }) => file),
      grounds: sighting.grounds(),
      steps: recorder.take(cast),
    };
  }

  const mayFetch = (age: number): boolean => fetch.status.age + core.settings.fetchWidth >= age;

  function runToIncident(): void {
    const reaches = [...REACHES];
    const openWindow = (reach: number): void =>
      void windows.unshift({ reach, from: fetch.status.age + 1, tables: imageOf(core.state) });
    while (inspector.now < incident.cycle && !pipeline.isFinished()) {
      const due = reaches.filter((reach) => mayFetch(focus - reach));
      reaches.length -= due.length;
      // Near the start of a run, several reaches come to the same window.
      if (due.length > 0) openWindow(due[0]);
      // Fetch may stall just short of the operation, while the tables change.
      else if (reaches.length === 0 && fetch.status.age < focus) openWindow(windows.shift()!.reach);
      const isLast = inspector.now === incident.cycle - 1;
      if (isLast) lastTables = imageOf(core.state);
      history.step(isLast ? incident.cycle : incident.cycle - 1);
    }
  }

  history.revisit(
    ({ fetched, cycle }) => fetched < earliest && cycle < incident.cycle,
    (step) => {
      while (!mayFetch(earliest) && inspector.now < incident.cycle - 1 && step(incident.cycle - 1));
      // The recorder hears first, so that it has the event's own facts.
      const stops = [...recorder.listen(), watch(pipeline, incident.event, see)];
      try {
        runToIncident();
      } catch (error) {
        if (!(error instanceof CheckFailure || error instanceof InputError)) throw error;
        if (error instanceof CheckFailure && incident.event === FAILURE)
          see(sightingOfFailure(pipeline, error));
      } finally {
        for (const stop of stops) stop();
      }
    },
  );
  if (recording) return recording;
  throw new InputError(`There is no ${incident.event} at cycle ${grouped(incident.cycle)} to extract.`);
}
