import { isDeepStrictEqual } from 'node:util';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { BreakStage, Breakpoint, Trigger } from '../debugger/breakpoints/breakpoint';
import { parseCondition, parseHitCondition, parseLogMessage } from '../debugger/breakpoints/clauses';
import type { Debugger } from '../debugger/debugger';
import { specimenOf } from '../debugger/incidents';
import type { Team } from '../debugger/team';
import { InputError } from '../trace/input-error';
import { parseAddress } from './address';
import { type Sources, documentOf } from './sources';
import { USUAL_GAP, dataTrigger, eventsOf, filterTrigger, namedTrigger, parseGap, stageOf } from './triggers';

type Reply = { breakpoints: DebugProtocol.Breakpoint[] };
type Clauses = Pick<DebugProtocol.SourceBreakpoint, 'condition' | 'hitCondition' | 'logMessage' | 'mode'>;

/** What a request means, and the line to which it was moved. Before the launch it may have no trigger yet. */
interface Meaning {
  readonly trigger?: Trigger;
  readonly line?: number;
}

type MeaningOf = (stage: BreakStage, target: Debugger | undefined) => Meaning;

interface Resolved {
  readonly reply: DebugProtocol.Breakpoint;
  /** By machine; before the launch there is none. */
  readonly on: ReadonlyMap<Debugger | undefined, Breakpoint>;
}

/** One breakpoint as the client asked for it. What it means depends on the code and the machine. */
interface Asked {
  readonly request: Clauses;
  readonly resolve: () => Resolved;
  resolved: Resolved;
}

/** A fault in what the user wrote beside a breakpoint, rather than in its place. */
class ClauseError extends InputError {}

function readClause<Result>(
  what: string,
  text: string | undefined,
  parse: (text: string) => Result,
): Result | undefined {
  try {
    return text?.trim() ? parse(text) : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The cause comes first, since a notification shows only the start.
    throw new ClauseError(`Bad ${what}: ${error.reason} (in "${text}")`);
  }
}

function read(
  request: Clauses,
  meaningOf: MeaningOf,
  target: Debugger | undefined,
): Meaning & Pick<Breakpoint, 'condition' | 'hitCondition' | 'log'> {
  const unbound = readClause('condition', request.condition, (text) => parseCondition(text, undefined));
  const meaning = meaningOf(stageOf(request.mode, unbound), target);
  const specimen = target?.scopes.specimen(specimenOf(target.inspector, eventsOf(meaning.trigger)));
  return {
    ...meaning,
    condition: readClause('condition', request.condition, (text) => parseCondition(text, specimen)),
    hitCondition: readClause('hit count', request.hitCondition, parseHitCondition),
    log: readClause('message', request.logMessage, (text) => parseLogMessage(text, specimen)),
  };
}

/** What the client has asked to break on. It outlives a restart, and may come before the launch. */
export class BreakpointRequests {
  private readonly groups = new Map<string, Asked[]>();
  private lastId = 0;
  private team?: Team;

  /** An editor only greys a refused breakpoint out, so `warn` is told of a faulty clause too. */
  constructor(
    private readonly sources: Sources,
    private readonly warn: (text: string) => void,
  ) {
    this.setFilters({ filters: ['violation', 'divergence'] });
  }

  /** Returns the breakpoints for which the client has had another answer than this launch gives. */
  attach(team: Team | undefined): DebugProtocol.Breakpoint[] {
    this.team = team;
    const changed = [...this.groups.values()].flat().flatMap((asked) => {
      const before = asked.resolved.reply;
      asked.resolved = asked.resolve();
      return isDeepStrictEqual(asked.resolved.reply, before) ? [] : asked.resolved.reply;
    });
    this.arm();
    return changed;
  }

  setLines({ source, breakpoints, lines = [] }: DebugProtocol.SetBreakpointsArguments): Reply {
    const requested = breakpoints ?? lines.map((line) => ({ line }));
    const group = JSON.stringify(documentOf(source));
    return this.replace<DebugProtocol.SourceBreakpoint>(group, requested, (request, stage, target) => {
      const site = this.sources.toSite(source, request.line);
      if (!target) return { line: site.line };
      const { line, spot } = target.code.breakpointAt(site);
      return { line, trigger: { stage, spot } };
    });
  }

  setFunctions({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments): Reply {
    return this.replace('functions', breakpoints, ({ name }, stage, target) => {
      const pc = parseAddress(name);
      if (pc !== undefined) return { trigger: { stage, spot: { pcs: [pc] } } };
      return { trigger: target && namedTrigger(target, name, stage) };
    });
  }

  setInstructions({ breakpoints }: DebugProtocol.SetInstructionBreakpointsArguments): Reply {
    return this.replace('instructions', breakpoints, ({ instructionReference, offset = 0 }, stage) => {
      const pc = parseAddress(instructionReference);
      if (pc === undefined) throw new InputError(`"${instructionReference}" is not an address`);
      return { trigger: { stage, spot: { pcs: [BigInt.asUintN(64, pc + BigInt(offset))] } } };
    });
  }

  setData({ breakpoints }: DebugProtocol.SetDataBreakpointsArguments): Reply {
    return this.replace('data', breakpoints, (request, _stage, target) => ({
      trigger: target && dataTrigger(target, request),
    }));
  }

  setFilters({ filters = [], filterOptions = [] }: DebugProtocol.SetExceptionBreakpointsArguments): Reply {
    type Asking = DebugProtocol.ExceptionFilterOptions & { cycles?: string };
    const all: Asking[] = [...filters.map((filterId) => ({ filterId })), ...filterOptions];
    // A filter has no other place for a number than its condition.
    const requested = all.map((one) =>
      one.filterId === 'gap' ? { filterId: 'gap', cycles: one.condition } : one,
    );
    return this.replace<Asking>('filters', requested, ({ filterId, cycles }) => ({
      trigger:
        filterId === 'gap'
          ? { gap: readClause('gap', cycles, parseGap) ?? USUAL_GAP }
          : filterTrigger(filterId),
    }));
  }

  /** A client sends a whole group again when one of it changes. The others stay as they are, with their hit counts. */
  private replace<Requested extends Clauses>(
    group: string,
    requested: readonly Requested[],
    meaningOf: (request: Requested, ...rest: Parameters<MeaningOf>) => Meaning,
  ): Reply {
    const earlier = [...(this.groups.get(group) ?? [])];
    const asked = requested.map((request): Asked => {
      const index = earlier.findIndex(
        (one) => one.resolved.on.size > 0 && isDeepStrictEqual(one.request, request),
      );
      if (index >= 0) return earlier.splice(index, 1)[0];
      const id = ++this.lastId;
      const resolve = (): Resolved => this.resolve(id, request, (...rest) => meaningOf(request, ...rest));
      return { request, resolve, resolved: resolve() };
    });
    this.groups.set(group, asked);
    this.arm();
    return { breakpoints: asked.map(({ resolved }) => resolved.reply) };
  }

  /** A breakpoint holds on each machine on which it makes sense, and is refused if there is none. */
  private resolve(id: number, request: Clauses, meaningOf: MeaningOf): Resolved {
    const on = new Map<Debugger | undefined, Breakpoint>();
    let reply: DebugProtocol.Breakpoint | undefined;
    let refusal: InputError | undefined;
    for (const target of this.team?.machines ?? [undefined]) {
      try {
        const { trigger, line, ...clauses } = read(request, meaningOf, target);
        reply ??= { id, verified: true, line: line && this.sources.toClientLine(line) };
        if (trigger) on.set(target, { id, trigger, ...clauses });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusal ??= error;
      }
    }
    if (!reply && refusal instanceof ClauseError && this.team) this.warn(refusal.reason);
    return { reply: reply ?? { id, verified: false, reason: 'failed', message: refusal!.reason }, on };
  }

  private arm(): void {
    const all = [...this.groups.values()].flat();
    this.team?.arm((machine) => all.flatMap(({ resolved }) => resolved.on.get(machine) ?? []));
  }
}
