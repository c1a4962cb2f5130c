/** First drafts, made from a recording: ways to carry over what the event needs of its past. */
import type { Catalogue } from '../../machine/catalogue';
import { Flag, Kind, isControl, readsMemory } from '../../trace/record';
import { asLatency, producersOf, withCauses, withoutChains } from './chains';
import { type Draft, type Step, altered, isCast, isWrong, list } from './draft';
import { type MachineLines, machineLines } from './machine-lines';
import type { Executed, Recording, Window } from './recording';
import { type TableImage, imageOf } from './tables';
import { simulationOf } from './trial';

export interface Seed {
  readonly draft: Draft;
  /** What its predictors start with. */
  readonly tables?: TableImage;
}

/** For a load to execute, and a snoop to follow it, while an older access waits. */
const AMPLE_CYCLES = 50;

const flagged = <Some extends Step>(step: Some, flag: Flag): Some =>
  altered(step, { flags: step.op.flags | flag });

export class Seeds {
  private readonly steps: readonly Executed[];
  private readonly cast: readonly Executed[];
  private readonly machine: MachineLines;

  constructor(
    private readonly recording: Recording,
    private readonly catalogue: Catalogue,
  ) {
    this.cast = recording.steps.filter(isCast);
    this.steps = withCauses(recording);
    // Injected snoops are among the steps.
    this.machine = machineLines({ description: { ...recording.machine, snoopEvery: 0 }, catalogue });
  }

  /** The run itself, from further and further back. */
  *windows(least: number, most: number): Generator<Seed> {
    const { windows } = this.recording;
    for (const window of windows.filter(({ reach }) => reach >= least && reach <= most)) {
      const steps = this.stepsOf(window);
      const { tables } = window;
      const correct = this.cast.some(isWrong) ? steps : steps.filter((step) => !isWrong(step));
      const straight = correct.filter((step) => isCast(step) || !isControl(step.op.kind));
      yield { draft: this.marked(correct), tables };
      yield { draft: this.marked(straight), tables: windows[0].tables };
      if (correct.length < steps.length) yield { draft: this.marked(steps), tables };
      yield { draft: this.draftOf(steps), tables };
      yield { draft: this.marked(correct) };
    }
  }

  /** A mispredicted transfer alone: with the tables as they were, or as its last other outcome teaches them. */
  *lessons(): Generator<Seed> {
    const branch = this.branch();
    if (!branch) return;
    const draft = this.marked([branch]);
    yield { draft, tables: this.recording.windows[0].tables };
    yield { draft };
    const { pc, flags, address } = branch.op;
    const teacher = this.steps.findLast(
      (step) =>
        step.age < branch.age &&
        step.op.pc === pc &&
        !isWrong(step) &&
        ((step.op.flags ^ flags) & Flag.Taken || step.op.address !== address),
    );
    const lesson = teacher && simulationOf(list(this.draftOf([teacher])), this.catalogue);
    if (lesson?.run()) yield { draft, tables: imageOf(lesson.pipeline.core.state) };
  }

  /** The cast with their timing stated, where the run's own does not come out the same. */
  *staged(): Generator<Seed> {
    const { windows, lastTables } = this.recording;
    const needed = this.steps.filter((step) => isCast(step) || step.chainLatency !== undefined);
    const drafts = [needed, this.stepsOf(windows[0])].map((steps) => {
      const draft = this.marked(steps);
      return { ...draft, steps: withoutChains(draft.steps) };
    });
    for (const draft of [...drafts, this.draftOf(this.cast), ...this.overtakings()])
      for (const tables of [windows[0].tables, lastTables]) yield { draft, tables };
  }

  /** An older access that is slow, the younger one of the cast, and then the last snoop on its line. */
  private overtakings(): Draft[] {
    const { steps, cast } = this;
    const younger = cast.at(-1);
    if (younger?.op.address === undefined) return [];
    const lineSize = BigInt(this.recording.machine.lineSize as number);
    const line = younger.op.address / lineSize;
    const snoop = steps.findLast(({ op }) => op.kind === Kind.Snoop && op.address! / lineSize === line);
    const older =
      cast.length > 1
        ? cast[0]
        : steps.findLast((step) => step.age < younger.age && readsMemory(step.op.kind) && !isWrong(step));
    if (!older) return [];
    const slow = (step: Executed): Executed => altered(step, { latency: AMPLE_CYCLES });
    const leads = [...producersOf(steps, older).map((producer) => [slow(producer), older]), [slow(older)]];
    const rest = [
      altered(younger, { addressSources: [], dataSources: [] }),
      ...(snoop ? [altered(snoop, { latency: 0 })] : []),
    ];
    return leads.map((lead) => this.draftOf([...lead, ...rest], this.withIdealCaches()));
  }

  /** An event of no operation comes with a period, which is far longer than a small trace. */
  *hastened(): Generator<Seed> {
    const { incident, machine, windows } = this.recording;
    if (this.cast.length > 0) return;
    const draft = this.marked(this.steps.filter((step) => !isWrong(step)).slice(-512));
    for (const [key, { owner, setting }] of this.catalogue.settings) {
      const isPeriod = setting.type === 'integer' && setting.maximum === Number.MAX_SAFE_INTEGER;
      if (!isPeriod || !machine[key] || !incident.event.startsWith(`${owner?.id}.`)) continue;
      const caveat = `${key} was ${String(machine[key])}; it is shorter here, to keep the trace short.`;
      for (const period of [10, 1])
        yield {
          draft: { ...draft, set: { ...draft.set, [key]: period }, caveat },
          tables: windows[0].tables,
        };
    }
  }

  *forced(): Generator<Seed> {
    const branch = this.branch();
    const caveat =
      'No short trace leads the predictor into this mistake, so a "mispredict" mark stands for it.';
    if (branch) yield { draft: { ...this.marked([flagged(branch, Flag.Mispredict)]), caveat } };
  }

  /** The transfer whose misprediction is the event. */
  private branch(): Executed | undefined {
    return this.recording.counter === 'branchMispredictions' ? this.cast[0] : undefined;
  }

  private stepsOf({ from, reach }: Window): Executed[] {
    const oldest = this.cast[0]?.age ?? from;
    return this.steps.filter(({ age }) => age >= (oldest < from ? oldest - reach : from));
  }

  private draftOf(steps: readonly Executed[], machine = this.machine): Draft {
    // Where two lines overlap the later one counts, so the first read comes last.
    const reads = steps.filter(({ memory }) => memory).reverse();
    const contents = [...new Map(reads.map(({ op, memory }) => [op.address, memory!])).values()];
    return { ...machine, contents, steps };
  }

  /** Misses and mispredictions become marks, in place of the warm caches and predictors that decided them. */
  private marked(steps: readonly Executed[]): Draft {
    const hit = this.recording.machine['l1d.latency'] as number;
    const branch = this.branch();
    const mark = (step: Executed): Executed => {
      const { op, hasMissed, lineWait, wasMispredicted } = step;
      if (wasMispredicted && step.age !== branch?.age) return flagged(step, Flag.Mispredict);
      if (op.flags & Flag.Miss || !(hasMissed || lineWait)) return step;
      const slow =
        lineWait && readsMemory(op.kind) ? altered(step, { latency: asLatency(hit + lineWait) }) : step;
      // A load that waited for another's line took no miss register.
      return hasMissed || isCast(step) ? flagged(slow, Flag.Miss) : slow;
    };
    return this.draftOf(steps.map(mark), this.withIdealCaches());
  }

  private withIdealCaches(): MachineLines {
    const set = Object.entries(this.machine.set).filter(([key]) => key !== 'caches');
    return { ...this.machine, set: Object.fromEntries(set) };
  }
}
