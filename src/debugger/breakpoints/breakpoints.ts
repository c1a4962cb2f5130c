import { type Expression, type Scope, evaluateBound, isTrue } from '../../language/expression';
import { NO_OP } from '../../pipeline/operations';
import { InputError } from '../../trace/input-error';
import type { Inspector } from '../inspector';
import type { Scopes } from '../scope';
import { mentionsAddress, previewOf, printValue } from '../values';
import type { Stop } from '../stop';
import { EntryWatch } from '../tables/entry-watch';
import type { Journal } from '../tables/journal';
import { type BreakStage, type Breakpoint, type OnOperations, STAGES } from './breakpoint';
import { type Sighting, listenAtStage, listenForEvent, listenForSnoops, sightingOfWrite } from './sightings';
import { Stages } from './stages';
import { Tally } from './tally';

export interface Hit {
  readonly cycle: number;
  /** With the cycle, it names the hit each time that the run passes it. */
  readonly key: string;
  /** The stop, as it stands now. */
  readonly show: () => Stop;
  /** Of the instruction, for a breakpoint on one. */
  readonly position?: number;
}

/**
 * What becomes of a hit. Going `forward` it is kept, and logpoints print. On a `landing` it is only kept, when
 * `scouting` only its cycle is, and when `passing` it only counts.
 */
export type Attention = 'forward' | 'landing' | 'scouting' | 'passing';

export interface Surroundings {
  readonly inspector: Inspector;
  readonly scopes: Scopes;
  readonly journal: Journal;
  readonly justMyCode: boolean;
  /** Whether the machine is only on a visit to another time. */
  readonly isAway: () => boolean;
}

/** Decides, for a set of breakpoints, which sightings are hits, and collects a stop for each. */
export class Breakpoints {
  /** Those that have yet to be shown. */
  hits: Hit[] = [];
  /** What logpoints have to say. Whoever prints it takes it out. */
  readonly log: string[] = [];
  /** Events that would have stopped, but for `justMyCode`. */
  skipped = 0;
  /** The cycle of the latest hit while scouting. */
  scouted?: number;
  private attention: Attention = 'forward';
  private readonly stages: Stages;
  private tallies = new Map<number, Tally>();
  private watches: { readonly watch: EntryWatch; readonly breakpoint: Breakpoint }[] = [];
  private unlisten: (() => void)[] = [];

  constructor(private readonly around: Surroundings) {
    const { core } = around.inspector;
    this.stages = new Stages(core);
    core.state.afterRestore(() => {
      for (const tally of this.tallies.values()) tally.rewound();
      for (const { watch } of this.watches) watch.take();
    });
  }

  /** Replaces all breakpoints. One that keeps its id keeps its count, and its hits that are still to be shown. */
  arm(breakpoints: readonly Breakpoint[]): void {
    const { inspector, journal } = this.around;
    for (const stop of this.unlisten) stop();
    for (const { watch } of this.watches) watch.close();
    this.unlisten = this.listenFor(breakpoints);
    this.watches = breakpoints.flatMap((breakpoint) =>
      'cell' in breakpoint.trigger
        ? { breakpoint, watch: new EntryWatch(inspector, journal, breakpoint.trigger.cell) }
        : [],
    );
    this.tallies = new Map(
      breakpoints
        .filter(({ hitCondition }) => hitCondition)
        .map(({ id }) => [id, this.tallies.get(id) ?? new Tally(inspector.now)]),
    );
    this.hits = this.hits.filter(({ show }) =>
      breakpoints.some(({ id }) => show().breakpoints?.includes(id)),
    );
  }

  attend(attention: Attention): void {
    this.attention = attention;
    if (attention !== 'forward') return;
    for (const tally of this.tallies.values()) tally.since = Math.min(tally.since, this.around.inspector.now);
  }

  /** Call after each cycle. */
  settle(): void {
    for (let index = 0; index < this.watches.length; index++) {
      const { watch, breakpoint } = this.watches[index];
      if (watch.hasWrites)
        for (const write of watch.take()) this.consider(sightingOfWrite(write, breakpoint));
    }
  }

  take(hit: Hit): Stop {
    this.hits = this.hits.filter((other) => other !== hit);
    return hit.show();
  }

  private listenFor(breakpoints: readonly Breakpoint[]): (() => void)[] {
    const { inspector } = this.around;
    const report = (sighting: Sighting): void => this.consider(sighting);
    const events = new Set(breakpoints.flatMap(({ trigger }) => ('event' in trigger ? trigger.event : [])));
    const onEvent = (event: string): Breakpoint[] =>
      breakpoints.filter(({ trigger }) => 'event' in trigger && trigger.event === event);
    return [
      ...(Object.keys(STAGES) as BreakStage[]).flatMap((stage) => {
        const here = breakpoints.filter(
          (one): one is Breakpoint & { trigger: OnOperations } =>
            'stage' in one.trigger && one.trigger.stage === stage,
        );
        return here.length > 0 ? listenAtStage(inspector, this.stages, stage, here, report) : [];
      }),
      ...[...events].map((event) => listenForEvent(inspector, event, onEvent(event), report)),
      ...breakpoints.flatMap((one) => ('listen' in one.trigger ? one.trigger.listen(one, report) : [])),
      ...breakpoints.flatMap((one) =>
        'range' in one.trigger && one.trigger.range.writes
          ? listenForSnoops(inspector, one, one.trigger.range, report)
          : [],
      ),
    ];
  }

  private consider(sighting: Sighting): void {
    const { inspector, scopes, justMyCode, isAway } = this.around;
    const { attention } = this;
    if (isAway() || (attention === 'passing' && this.tallies.size === 0)) return;
    const { focus, names, reason, incident } = sighting;
    const scope = scopes.at(focus, names);
    const faults: string[] = [];
    const met = sighting.breakpoints
      .filter(({ condition }) => !condition || holds(condition, scope, faults))
      .filter((breakpoint) => sighting.applies?.(breakpoint) ?? true);
    if (met.length === 0) return;
    if (reason === 'event' && justMyCode && focus !== NO_OP && !inspector.code.isOwn(inspector.pc(focus))) {
      if (attention === 'forward') this.skipped++;
      return;
    }
    const due = met.filter((breakpoint) => this.isDue(breakpoint));
    if (attention === 'forward') for (const { log } of due) if (log) this.log.push(filledIn(log, scope));
    const breakpoints = due.filter(({ log }) => !log).map(({ id }) => id);
    if (breakpoints.length === 0 || attention === 'passing') return;
    const cycle = (this.scouted = inspector.now);
    if (attention === 'scouting') return;
    const filter = due.find(({ filter }) => filter)?.filter ?? sighting.filter;
    const key = sighting.key();
    const account = sighting.capture();
    const show = (): Stop => {
      const now = account();
      return {
        ...now,
        details: [...now.details, ...faults],
        reason,
        filter,
        incident,
        breakpoints,
        hit: { cycle, key },
      };
    };
    this.hits.push({
      cycle,
      key,
      show,
      position: reason === 'breakpoint' ? inspector.instance(focus).position : undefined,
    });
  }

  private isDue({ id, hitCondition }: Breakpoint): boolean {
    if (!hitCondition) return true;
    const hit = this.tallies.get(id)!.count(this.around.inspector.now);
    return hit > 0 && hitCondition(hit);
  }
}

/** A condition on `store` does not hold where there is none. Any other fault stops, so that it is seen. */
function holds(condition: Expression, scope: Scope, faults: string[]): boolean {
  try {
    return isTrue(evaluateBound(condition, scope) ?? false);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.push(`The condition "${condition.text}" failed: ${error.reason}`);
    return true;
  }
}

function filledIn(message: NonNullable<Breakpoint['log']>, scope: Scope): string {
  const print = (expression: Expression): string => {
    try {
      const value = evaluateBound(expression, scope) ?? 'none';
      return typeof value === 'object'
        ? previewOf(value)
        : printValue(value, mentionsAddress(expression.text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return `<${error.reason}>`;
    }
  };
  return message.map((part) => (typeof part === 'string' ? part : print(part))).join('');
}
