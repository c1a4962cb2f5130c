import { type Expression, type Scope, evaluate, isTrue } from '../language/expression';
import { NO_OP, type Op } from '../pipeline/operations';
import { InputError } from '../trace/input-error';
import { Flag, KIND_NAMES } from '../trace/record';
import { highHalf, lowHalf } from '../trace/words';
import { explainMisprediction, explainSquash } from './explain/control';
import { castList, titled } from './explain/layout';
import { explainFalseDependence, explainReplay } from './explain/scheduling';
import { explainViolation } from './explain/violation';
import type { Inspector } from './inspector';
import { withPortraits } from './portrait';
import { type Site, positionOnPage } from './site';
import { type Account, type Filter, type Stop, focusOn } from './stop';

export type Trigger = { site: Site } | { pc: bigint } | { filter: Filter } | { event: string };

export interface Breakpoint {
  readonly id: number;
  readonly trigger: Trigger;
  readonly condition?: Expression;
}

type ScopeAt = (focus: Op, names?: Account['names']) => Scope;

/** Listens to a machine for a set of breakpoints, and collects a stop for each hit. */
export class Breakpoints {
  /** Those of the last cycle that have yet to be shown. */
  readonly hits: (() => Stop)[] = [];
  private unlisten: (() => void)[] = [];
  /** An operation at or before this position has been dispatched before, and is no new hit. */
  private dispatched = -1;

  constructor(
    private readonly inspector: Inspector,
    private readonly scopeAt: ScopeAt,
  ) {}

  /** Replaces all breakpoints. A hit that is still to be shown goes with its breakpoint. */
  arm(breakpoints: readonly Breakpoint[]): void {
    for (const stop of this.unlisten) stop();
    const onOperations = breakpoints.filter(({ trigger }) => 'site' in trigger || 'pc' in trigger);
    this.unlisten = [
      ...(onOperations.length > 0 ? [this.listenAtDispatch(onOperations)] : []),
      ...breakpoints.flatMap((breakpoint) => this.listenForEvent(breakpoint)),
    ];
    const isArmed = ({ filter, breakpoints: ids }: Stop): boolean =>
      breakpoints.some(
        ({ id, trigger }) => ids?.includes(id) || ('filter' in trigger && trigger.filter === filter),
      );
    this.hits.splice(0, Infinity, ...this.hits.filter((hit) => isArmed(hit())));
  }

  private hit(
    candidates: readonly Breakpoint[],
    account: Account,
    kind: Pick<Stop, 'reason' | 'filter'>,
  ): void {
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
    const details = [...account.details, ...faults];
    this.hits.push(withPortraits(this.inspector, { ...account, ...kind, breakpoints, details }));
  }

  private listenAtDispatch(breakpoints: readonly Breakpoint[]): () => void {
    const { inspector } = this;
    const { ops } = inspector;
    const [byLine, byPosition, byPcLow] = [0, 1, 2].map(() => new Map<number, Breakpoint[]>());
    const enter = (map: Map<number, Breakpoint[]>, key: number, breakpoint: Breakpoint): void =>
      void map.set(key, [...(map.get(key) ?? []), breakpoint]);
    for (const breakpoint of breakpoints) {
      const { trigger } = breakpoint;
      if ('pc' in trigger) enter(byPcLow, lowHalf(trigger.pc), breakpoint);
      if (!('site' in trigger)) continue;
      const { page, line } = trigger.site;
      if (page === undefined) enter(byLine, line, breakpoint);
      else enter(byPosition, positionOnPage(page, line) ?? -1, breakpoint);
    }

    return inspector.core.events.dispatch.listen((op) => {
      const position = ops.position.get(op);
      if (ops.onWrongPath(op) || position <= this.dispatched) return;
      this.dispatched = position;
      const onLine = byLine.size > 0 ? byLine.get(ops.line.get(op)) : undefined;
      const onPage = byPosition.size > 0 ? byPosition.get(position) : undefined;
      const nearPc = ops.header.get(op) & Flag.First ? byPcLow.get(ops.pcLow.get(op)) : undefined;
      if (!onLine && !onPage && !nearPc) return;
      const onPc = nearPc?.filter(
        ({ trigger }) => 'pc' in trigger && highHalf(trigger.pc) === ops.pcHigh.get(op),
      );
      const title = titled(
        inspector,
        [`Dispatch of ${inspector.name(op)}`, ...inspector.labels(op)].join(', '),
      );
      const account = { title, details: [], roles: focusOn(inspector, op) };
      this.hit([...(onLine ?? []), ...(onPage ?? []), ...(onPc ?? [])], account, { reason: 'breakpoint' });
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
