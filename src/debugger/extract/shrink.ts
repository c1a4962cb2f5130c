/** Delta debugging, after Zeller and Hildebrandt, Simplifying and Isolating Failure-Inducing Input, 2002. */
import { DEFAULT_LENGTH } from '../../language/statement';
import { Flag, Kind, isControl } from '../../trace/record';
import { withoutChains } from './chains';
import { type Draft, type Step, altered, isCast, isWrong, list, wellFormed } from './draft';

/** Beyond this many, a chain or a crowd of real instructions is no longer worth its lines. */
const READABLE_STEPS = 8;
const SHORTEST_CROWD = 3;
const MOST_STAND_INS = 4;

/** Gives a plainer step, or none if there is nothing to leave out. */
type Simplification = (step: Step, steps: readonly Step[]) => Step | undefined;

const without =
  (flag: Flag): Simplification =>
  (step) =>
    step.op.flags & flag ? altered(step, { flags: step.op.flags & ~flag }) : undefined;

const SIMPLIFICATIONS: readonly Simplification[] = [
  (step) => (step.op.value === undefined ? undefined : altered(step, { value: undefined })),
  // A mark on the cast is the event's cause, though a cold predictor might do the same.
  (step, steps) => (isCast(step) ? undefined : without(Flag.Mispredict)(step, steps)),
  (step) => (step.op.latency === 0 ? undefined : altered(step, { latency: 0 })),
  without(Flag.Miss),
  without(Flag.Serial),
  (step) =>
    step.op.kind === Kind.Snoop || step.op.length === DEFAULT_LENGTH
      ? undefined
      : altered(step, { length: DEFAULT_LENGTH }),
  function withoutIdleSources(step, steps) {
    const earlier = steps.slice(0, steps.indexOf(step));
    const isWritten = (register: number): boolean =>
      earlier.some(({ op }) => op.destinations.includes(register));
    const { addressSources, dataSources } = step.op;
    if ([...addressSources, ...dataSources].every(isWritten)) return undefined;
    return altered(step, {
      addressSources: addressSources.filter(isWritten),
      dataSources: dataSources.filter(isWritten),
    });
  },
];

const mayGo = (step: Step): boolean => !isCast(step) && !step.isCause;

class Shrinker {
  constructor(
    public draft: Draft,
    private readonly holds: (draft: Draft) => boolean,
    private readonly isSpent: () => boolean,
  ) {}

  /** Until nothing more can go. */
  pare(): void {
    for (let last; last !== this.draft;) {
      last = this.draft;
      this.dropSteps();
      this.dropDirectives();
      for (const simplification of SIMPLIFICATIONS) this.simplify(simplification);
    }
  }

  /** Keeps a rewriting only if, pared down, it is shorter. */
  rewrite(steps: readonly Step[]): boolean {
    const { draft } = this;
    if (!this.attempt({ steps })) return false;
    this.pare();
    if (list(this.draft).lines.length >= list(draft).lines.length) this.draft = draft;
    return this.draft !== draft;
  }

  private attempt(change: Partial<Draft>): boolean {
    const draft = { ...this.draft, ...change };
    if (this.isSpent() || !this.holds(draft)) return false;
    this.draft = draft;
    return true;
  }

  /** Applies a change to all of the items, or else to each half, each quarter and so on, keeping what holds. */
  private sift<Item>(items: readonly Item[], change: (chosen: Set<Item>) => Partial<Draft>): void {
    let left = items;
    for (let size = left.length; size > 0 && !this.isSpent(); size = size === 1 ? 0 : Math.ceil(size / 2)) {
      const kept: Item[] = [];
      for (let start = 0; start < left.length && !this.isSpent(); start += size) {
        const chosen = left.slice(start, start + size);
        if (!this.attempt(change(new Set(chosen)))) kept.push(...chosen);
      }
      left = kept;
      size = Math.min(size, left.length);
    }
  }

  private dropSteps(): void {
    const drop = (chosen: Set<Step>): Partial<Draft> => ({
      steps: this.draft.steps.filter((step) => !chosen.has(step)),
    });
    // Most of a window is of no concern to the event, but lies scattered between what is.
    for (const unneeded of [outsideSlice, (steps: readonly Step[]) => steps.filter(isWrong)]) {
      const chosen = unneeded(this.draft.steps).filter(mayGo);
      if (chosen.length > 0) this.attempt(drop(new Set(chosen)));
    }
    this.sift(this.draft.steps.filter(mayGo), drop);
  }

  private dropDirectives(): void {
    this.sift(this.draft.contents, (chosen) => ({
      contents: this.draft.contents.filter((line) => !chosen.has(line)),
    }));
    this.sift(Object.keys(this.draft.set), (chosen) => ({
      set: Object.fromEntries(Object.entries(this.draft.set).filter(([key]) => !chosen.has(key))),
    }));
  }

  private simplify(simplification: Simplification): void {
    const { steps } = this.draft;
    const plainer = new Map(steps.map((step) => [step, simplification(step, steps)]));
    this.sift(
      steps.filter((step) => plainer.get(step)),
      (chosen) => ({ steps: this.draft.steps.map((step) => (chosen.has(step) ? plainer.get(step)! : step)) }),
    );
  }
}

/** The steps from which no register leads to the cast. */
function outsideSlice(steps: readonly Step[]): Step[] {
  const wanted = new Set<number>();
  return steps.toReversed().filter((step) => {
    const { destinations, addressSources, dataSources, kind } = step.op;
    const feeds = !isWrong(step) && destinations.filter((register) => wanted.delete(register)).length > 0;
    if (!feeds && !isCast(step)) return kind !== Kind.Snoop;
    for (const register of [...addressSources, ...dataSources]) wanted.add(register);
    return false;
  });
}

/** Where many steps only fill a queue or pass time, copies of one may do as well, and those make a `repeat`. */
function* withUniformCrowds(steps: readonly Step[]): Generator<Step[]> {
  for (let start = 0, end = 0; start < steps.length; start = ++end) {
    while (end < steps.length && mayGo(steps[end]) && !isWrong(steps[end])) end++;
    const crowd = steps.slice(start, end);
    const sorts = new Map(crowd.map((step) => [`${step.op.kind} ${step.op.flags & Flag.Miss}`, step]));
    const standIns = [...sorts.values()].filter(({ op }) => op.kind !== Kind.Snoop && !isControl(op.kind));
    if (crowd.length < SHORTEST_CROWD) continue;
    for (const standIn of standIns.slice(0, MOST_STAND_INS)) {
      const copy = (): Step => altered(standIn, { flags: standIn.op.flags | Flag.First });
      // The crowd's first or last step may be there for another reason, as a producer is.
      for (const [head, tail] of [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
      ]) {
        const replaced = crowd.length - head - tail;
        for (const length of [replaced, 2 * replaced])
          yield steps.toSpliced(start + head, replaced, ...Array.from({ length }, copy));
      }
    }
  }
}

/** The smallest draft found that `holds`. Once the effort `isSpent`, it is the smallest so far. */
export function shrink(draft: Draft, holds: (draft: Draft) => boolean, isSpent: () => boolean): Draft {
  const shrinker = new Shrinker(draft, holds, isSpent);
  const isLong = (): boolean => list({ ...shrinker.draft, contents: [] }).lines.length > READABLE_STEPS;
  shrinker.pare();
  if (isLong()) shrinker.rewrite(withoutChains(shrinker.draft.steps));
  for (let hasChanged = true; hasChanged && isLong();) {
    hasChanged = false;
    for (const steps of withUniformCrowds(wellFormed(shrinker.draft.steps))) {
      if ((hasChanged = shrinker.rewrite(steps))) break;
    }
  }
  return shrinker.draft;
}
