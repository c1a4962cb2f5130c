import {
  type EventKind,
  type Link,
  OwnStage,
  type TimelineRow,
  inSpanOrder,
} from '../../formats/timeline/model';
import type { Listener, Signal } from '../../pipeline/events';
import { NO_OP, type Op, Stage, Status } from '../../pipeline/operations';
import { REASON_NAMES, type Stall } from '../../pipeline/reasons';
import { Flag, readsMemory, writesMemory } from '../../trace/record';
import type { Inspector } from '../inspector';
import { waitReason } from '../progress';
import type { Site } from '../site';
import {
  type Caption,
  STALL_STAGES,
  captionOf,
  falseDependenceText,
  mispredictionText,
  replayText,
  violationText,
} from './captions';
import { Lane } from './lane';

export interface Recorded {
  readonly row: TimelineRow;
  readonly site: Site | undefined;
}

interface Draft {
  readonly op: Op;
  readonly own: Lane;
  data?: Lane;
  readonly links: Link[];
  readonly events: TimelineRow['events'][number][];
  /** What keeps it from dispatch, as last seen. */
  stall?: Stall;
  dispatchedAt?: number;
  /** Set as it retires or is squashed, since `op` may name another from then on. */
  ending?: Ending;
  /** Nothing more will happen to it. */
  isFinished: boolean;
}

interface Ending {
  readonly facts: Caption & Pick<TimelineRow, 'fate' | 'endedAt' | 'instruction'>;
  readonly site: Site | undefined;
}

/** Makes the rows from `first` up to `end` out of a machine's events. None of them may have been fetched yet. */
export class Recorder {
  private readonly drafts = new Map<number, Draft>();
  /** The row that is handed out next. */
  private next: number;
  // No event tells why an operation waits, or that one of the wrong path is taken back; these are looked at each cycle.
  private readonly inFrontEnd = new Set<Draft>();
  private readonly inScheduler = new Map<Op, Draft>();
  private readonly listening: (() => void)[] = [];

  constructor(
    private readonly inspector: Inspector,
    first: number,
    private readonly end = Infinity,
  ) {
    const { events } = inspector.core;
    this.next = first;
    this.listening.push(events.fetch.listen((op) => this.fetch(op)));
    this.on(events.dispatch, (draft) => this.dispatch(draft));
    this.on(events.issue, (draft, op) => this.issue(draft, op));
    this.on(events.execute, (draft, op) => this.execute(draft, op));
    this.on(events.complete, (draft, op) => this.complete(draft, op));
    this.on(events.commit, (draft) => this.commit(draft));
    this.on(events.write, (draft) => this.write(draft));
    this.on(events.discard, (draft) => this.discard(draft));
    this.on(events.replay, (draft, op, culprit, reason) => {
      this.note(draft, 'replay', replayText(inspector, op, culprit, reason));
      this.laneOf(draft, op).takeBack();
      this.inScheduler.set(op, draft);
    });
    this.on(events.violation, (draft, load, against, cause) => {
      this.note(draft, 'violation', violationText(inspector, load, against, cause));
      if (against !== NO_OP)
        this.link(draft, 'violation', against, inspector.now, inspector.ops.executedAt[load]);
    });
    this.on(events.falseDependence, (draft, load, store, cycles) =>
      this.note(draft, 'false dependence', falseDependenceText(inspector, load, store, cycles)),
    );
    this.on(events.misprediction, (draft, branch) =>
      this.note(draft, 'branch misprediction', mispredictionText(inspector, branch)),
    );
  }

  /** Call after every step of the machine. Returns the rows that have become final, in order. */
  afterStep(): Recorded[] {
    this.watchFrontEnd();
    this.watchScheduler();
    const finished: Recorded[] = [];
    while (this.drafts.get(this.next)?.isFinished) finished.push(this.takeNext());
    return finished;
  }

  /** The rest, as far as they have come. */
  takeOpen(): Recorded[] {
    return Array.from({ length: this.drafts.size }, () => this.takeNext());
  }

  close(): void {
    for (const stop of this.listening) stop();
  }

  private on<Detail extends number>(
    signal: Signal<Detail>,
    listener: (draft: Draft, ...event: Parameters<Listener<Detail>>) => void,
  ): void {
    const { age } = this.inspector.ops;
    const stop = signal.listen((op, other, detail) => {
      const draft = this.drafts.get(age[op] - 1);
      if (draft) listener(draft, op, other, detail);
    });
    this.listening.push(stop);
  }

  private laneOf(draft: Draft, part: Op): Lane {
    return part === draft.op ? draft.own : (draft.data ??= new Lane(1));
  }

  private fetch(op: Op): void {
    const { ops, now } = this.inspector;
    const row = ops.age[op] - 1;
    if (row < this.next || row >= this.end) return;
    const draft: Draft = { op, own: new Lane(0), links: [], events: [], isFinished: false };
    draft.own.enter('fetch', 'front end', now);
    draft.own.enter(OwnStage.Decode, 'front end', now + 1);
    this.drafts.set(row, draft);
    this.inFrontEnd.add(draft);
  }

  private dispatch(draft: Draft): void {
    draft.dispatchedAt = this.inspector.now;
    draft.own.enter(OwnStage.Dispatch, 'front end', draft.dispatchedAt);
  }

  private issue(draft: Draft, op: Op): void {
    const { inspector } = this;
    const { ops, core, now } = inspector;
    const lane = this.laneOf(draft, op);
    lane.takeBack();
    lane.enter(op === draft.op ? 'execute' : 'store data', 'execute', now);
    for (const producer of inspector.producers(op))
      if (ops.issues[producer] > 0)
        this.link(draft, 'register', producer, core.due.wakeups.dueAt[producer], now);
  }

  private execute(draft: Draft, load: Op): void {
    const { ops, core, now } = this.inspector;
    if (!readsMemory(ops.kind(load)) || !ops.has(load, Status.Forwarded)) return;
    const { lsq } = core;
    for (
      let store = lsq.overlappingStore(load, NO_OP);
      store !== NO_OP;
      store = lsq.overlappingStore(load, store)
    ) {
      const readyAt = Math.max(ops.executedAt[store], ops.executedAt[ops.dataOf(store)]);
      if (lsq.hasBytesFrom(load, store)) this.link(draft, 'memory', store, readyAt, now);
    }
  }

  private complete(draft: Draft, op: Op): void {
    const { ops, now } = this.inspector;
    // What needs no unit completes as it dispatches.
    this.laneOf(draft, op).enter(OwnStage.Complete, 'done', Math.max(now, draft.dispatchedAt! + 1));
    if (!ops.onWrongPath(op)) this.inScheduler.delete(op);
  }

  private commit(draft: Draft): void {
    const { ops, pipeline, now } = this.inspector;
    const { op, own } = draft;
    // The statistics have heard of it already.
    const instruction = pipeline.statistics.run.retired - (ops.header[op] & Flag.Last ? 1 : 0);
    draft.ending = this.endingOf(op, { fate: 'retired', endedAt: now, instruction });
    draft.data?.end(now);
    own.enter('retire', 'done', now);
    draft.isFinished = !writesMemory(ops.kind(op));
    if (draft.isFinished) own.end(now + 1);
    else own.enter('store buffer', 'wait', now + 1);
  }

  private write(draft: Draft): void {
    const { now } = this.inspector;
    draft.own.enter('write', 'write', now);
    draft.own.end(now + 1);
    draft.isFinished = true;
  }

  private discard(draft: Draft): void {
    const { ops, now } = this.inspector;
    draft.ending = this.endingOf(draft.op, { fate: 'squashed', endedAt: now });
    draft.own.end(now);
    draft.data?.end(now);
    draft.isFinished = true;
    this.inFrontEnd.delete(draft);
    this.inScheduler.delete(draft.op);
    this.inScheduler.delete(ops.partner[draft.op]);
  }

  private note(draft: Draft, kind: EventKind, text: string): void {
    draft.events.push({ kind, cycle: this.inspector.now, text });
  }

  /** A later attempt's arrow takes the place of an earlier one's. */
  private link({ links }: Draft, kind: Link['kind'], from: Op, fromCycle: number, toCycle: number): void {
    const fromRow = this.inspector.ops.age[from] - 1;
    const at =
      kind === 'violation' ? -1 : links.findIndex((link) => link.kind === kind && link.fromRow === fromRow);
    links[at < 0 ? links.length : at] = { kind, fromRow, fromCycle, toCycle };
  }

  private watchFrontEnd(): void {
    const { ops, core, pipeline, now } = this.inspector;
    const { stall } = pipeline.dispatch.latest;
    for (const draft of this.inFrontEnd) {
      const { op } = draft;
      if (draft.dispatchedAt !== undefined) {
        this.inFrontEnd.delete(draft);
        if (ops.stage[op] === Stage.Waiting) this.inScheduler.set(op, draft);
        if (ops.partner[op] !== NO_OP) this.inScheduler.set(ops.partner[op], draft);
      } else if (draft.stall !== stall) {
        draft.stall = stall;
        draft.own.enter(
          STALL_STAGES[stall],
          'wait',
          Math.max(now, ops.fetchedAt[op] + core.settings.frontEndDepth),
        );
      }
    }
  }

  private watchScheduler(): void {
    const { inspector } = this;
    const { ops, now } = inspector;
    this.inScheduler.forEach((draft, op) => {
      if (ops.stage[op] !== Stage.Waiting) return;
      const lane = this.laneOf(draft, op);
      lane.takeBack();
      lane.enter(REASON_NAMES[waitReason(inspector, op)], 'wait', Math.max(now, draft.dispatchedAt! + 1));
    });
  }

  private endingOf(op: Op, outcome: Pick<TimelineRow, 'fate' | 'endedAt' | 'instruction'>): Ending {
    return { facts: Object.assign(captionOf(this.inspector, op), outcome), site: this.inspector.site(op) };
  }

  private takeNext(): Recorded {
    const row = this.next++;
    const { op, own, data, links, events, ending } = this.drafts.get(row)!;
    const { facts, site } = ending ?? this.endingOf(op, { fate: 'in flight' });
    const limit = this.inspector.now + 1;
    const spans = data ? [...own.spans(limit), ...data.spans(limit)].sort(inSpanOrder) : own.spans(limit);
    this.drafts.delete(row);
    return { row: Object.assign(facts, { row, spans, links, events }), site };
  }
}
