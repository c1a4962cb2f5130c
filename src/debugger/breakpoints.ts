import { type Expression, type Scope, evaluate, isTrue } from '../language/expression';
import { NO_OP, type Op } from '../pipeline/operations';
import { InputError } from '../trace/input-error';
import { Flag, KIND_NAMES } from '../trace/record';
import { lowHalf } from '../trace/words';
import type { Spot } from './code/code';
import { explainMisprediction, explainSquash } from './explain/control';
import { castList, titled } from './explain/layout';
import { explainFalseDependence, explainReplay } from './explain/scheduling';
import { explainViolation } from './explain/violation';
import type { Inspector } from './inspector';
import { withPortraits } from './portrait';
import { type Account, type Filter, type Stop, focusOn } from './stop';

export type Trigger = { spot: Spot } | { filter: Filter } | { event: string };

export interface Breakpoint {
  readonly id: number;
  readonly trigger: Trigger;
  readonly condition?: Expression;
}

export interface Hit {
  /** The stop, as it stands now. */
  readonly show: () => Stop;
  /** Of the instruction, for a breakpoint on one. */
  readonly position?: number;
}

type OnSpot = Breakpoint & { readonly trigger: { spot: Spot } };
type ScopeAt = (focus: Op, names?: Account['names']) => Scope;

/** Listens to a machine for a set of breakpoints, and collects a stop for each hit. */
export class Breakpoints {
  /** Those that have yet to be shown. */
  readonly hits: Hit[] = [];
  /** Events that would have stopped, but for `justMyCode`. */
  skipped = 0;
  private unlisten: (() => void)[] = [];
  /** An operation at or before this position has been dispatched before, and is no new hit. */
  private dispatched = -1;

  constructor(
    private readonly inspector: Inspector,
    private readonly scopeAt: ScopeAt,
    private readonly justMyCode: boolean,
    private readonly isDeaf: () => boolean,
  ) {}

  /** Replaces all breakpoints. A hit that is still to be shown goes with its breakpoint. */
  arm(breakpoints: readonly Breakpoint[]): void {
    for (const stop of this.unlisten) stop();
    const onOperations = breakpoints.filter(
      (breakpoint): breakpoint is OnSpot => 'spot' in breakpoint.trigger,
    );
    this.unlisten = [
      ...(onOperations.length > 0 ? [this.listenAtDispatch(onOperations)] : []),
      ...breakpoints.flatMap((breakpoint) => this.listenForEvent(breakpoint)),
    ];
    const isArmed = ({ filter, breakpoints: ids }: Stop): boolean =>
      breakpoints.some(
        ({ id, trigger }) => ids?.includes(id) || ('filter' in trigger && trigger.filter === filter),
      );
    this.keepHits(({ show }) => isArmed(show()));
  }

  take(hit: Hit): Stop {
    this.keepHits((other) => other !== hit);
    return hit.show();
  }

  keepHits(isKept: (hit: Hit) => boolean): void {
    this.hits.splice(0, Infinity, ...this.hits.filter(isKept));
  }

  private hit(
    candidates: readonly Breakpoint[],
    account: Account,
    kind: Pick<Stop, 'reason' | 'filter'>,
  ): void {
    if (this.isDeaf()) return;
    const faults: string[] = [];
    const passes = ({ condition }: Breakpoint): boolean => {
      try {
        return (
          !condition ||
          isTrue(evaluate(condition, this.scopeAt(account.roles[0]?.op ?? NO_OP, account.names)))
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // A condition on `store` does not hold where there is none. Any other fault stops, so that it is seen.
        if (error.reason.endsWith('has no value here')) return false;
        faults.push(`The condition "${condition!.text}" failed: ${error.reason}`);
        return true;
      }
    };
    const breakpoints = candidates.filter(passes).map(({ id }) => id);
    if (breakpoints.length === 0) return;
    const { inspector } = this;
    const [focus] = account.roles;
    if (
      kind.reason === 'event' &&
      this.justMyCode &&
      focus &&
      !inspector.code.isOwn(inspector.pc(focus.op))
    ) {
      this.skipped++;
      return;
    }
    const details = [...account.details, ...faults];
    this.hits.push({
      show: withPortraits(inspector, { ...account, ...kind, breakpoints, details }),
      position: kind.reason === 'breakpoint' ? inspector.instance(focus.op).position : undefined,
    });
  }

  private listenAtDispatch(breakpoints: readonly OnSpot[]): () => void {
    const { inspector } = this;
    const { ops } = inspector;
    const [byLine, byPosition, byPcLow] = [0, 1, 2].map(() => new Map<number, OnSpot[]>());
    const enter = (map: Map<number, OnSpot[]>, key: number, breakpoint: OnSpot): void =>
      void map.set(key, [...(map.get(key) ?? []), breakpoint]);
    for (const breakpoint of breakpoints) {
      const { spot } = breakpoint.trigger;
      if ('line' in spot) enter(byLine, spot.line, breakpoint);
      else if ('position' in spot) enter(byPosition, spot.position, breakpoint);
      else for (const low of new Set(spot.pcs.map(lowHalf))) enter(byPcLow, low, breakpoint);
    }

    return inspector.core.events.dispatch.listen((op) => {
      const position = ops.position[op];
      if (this.isDeaf() || ops.onWrongPath(op) || position <= this.dispatched) return;
      this.dispatched = position;
      const onLine = byLine.size > 0 ? byLine.get(ops.line[op]) : undefined;
      const onPage = byPosition.size > 0 ? byPosition.get(position) : undefined;
      const nearPc = ops.header[op] & Flag.First ? byPcLow.get(ops.pcLow[op]) : undefined;
      if (!onLine && !onPage && !nearPc) return;
      const onPc =
        nearPc?.filter(({ trigger: { spot } }) => 'pcs' in spot && spot.pcs.includes(inspector.pc(op))) ?? [];
      const site = onPc.map(({ trigger: { spot } }) => ('pcs' in spot ? spot.site : undefined)).find(Boolean);
      const [focus, ...causes] = focusOn(inspector, op);
      const title = titled(
        inspector,
        [`Dispatch of ${inspector.name(op)}`, ...inspector.labels(op)].join(', '),
      );
      const account = { title, details: [], roles: [{ ...focus, site }, ...causes] };
      this.hit([...(onLine ?? []), ...(onPage ?? []), ...onPc], account, { reason: 'breakpoint' });
    });
  }

  private listenForEvent(breakpoint: Breakpoint): (() => void)[] {
    const { inspector } = this;
    const { events } = inspector.core;
    const { trigger } = breakpoint;
    if ('event' in trigger) {
      const signal = events.ofMechanisms.find(({ name }) => name === trigger.event);
      const report = (op: Op, other: Op): void => {
        const roles = [op, other].filter((one) => one !== NO_OP).map((one) => ({ op: one, note: '' }));
        const cast = castList(
          inspector,
          roles.map(({ op }) => [op, inspector.text(op)]),
        );
        const account = {
          title: titled(inspector, signal!.name),
          details: [signal!.description, ...cast],
          roles,
          names: Object.fromEntries(
            roles.map(({ op }) => [KIND_NAMES[inspector.ops.kind(op)], op] as const).reverse(),
          ),
        };
        this.hit([breakpoint], account, { reason: 'event' });
      };
      return signal ? [signal.listen(report)] : [];
    }
    if (!('filter' in trigger)) return [];
    const report = (account: Account): void =>
      this.hit([breakpoint], account, { reason: 'event', filter: trigger.filter });
    switch (trigger.filter) {
      case 'violation':
        return [events.violation.listen((...event) => report(explainViolation(inspector, ...event)))];
      case 'replay':
        return [events.replay.listen((...event) => report(explainReplay(inspector, ...event)))];
      case 'branch-misprediction':
        return [events.misprediction.listen((branch) => report(explainMisprediction(inspector, branch)))];
      case 'false-dependence':
        return [
          events.falseDependence.listen((...event) => report(explainFalseDependence(inspector, ...event))),
        ];
      case 'squash':
        return [events.squash.listen((op) => report(explainSquash(inspector, op)))];
    }
  }
}
