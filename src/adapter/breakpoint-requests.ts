import { isDeepStrictEqual } from 'node:util';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { BreakStage, Breakpoint, Trigger } from '../debugger/breakpoints/breakpoint';
import { parseCondition, parseHitCondition, parseLogMessage } from '../debugger/breakpoints/clauses';
import type { Debugger } from '../debugger/debugger';
import { incidentKind } from '../debugger/incidents';
import { InputError } from '../trace/input-error';
import { parseAddress } from './address';
import { type Sources, documentOf } from './sources';
import { dataTrigger, filterTrigger, namedTrigger, stageOf } from './triggers';

type Reply = { breakpoints: DebugProtocol.Breakpoint[] };
type Clauses = Pick<DebugProtocol.SourceBreakpoint, 'condition' | 'hitCondition' | 'logMessage' | 'mode'>;

/** What a request means, and the line to which it was moved. Before the launch it may have no trigger yet. */
interface Meaning {
  readonly trigger?: Trigger;
  readonly line?: number;
}

interface Resolved {
  readonly reply: DebugProtocol.Breakpoint;
  /** None if it was refused. */
  readonly breakpoint?: Breakpoint;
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

/** What the client has asked to break on. It outlives a restart, and may come before the launch. */
export class BreakpointRequests {
  private readonly groups = new Map<string, Asked[]>();
  private lastId = 0;
  private target?: Debugger;

  /** An editor only greys a refused breakpoint out, so `warn` is told of a faulty clause too. */
  constructor(
    private readonly sources: Sources,
    private readonly warn: (text: string) => void,
  ) {
    this.setFilters({ filters: ['violation'] });
  }

  /** Returns the breakpoints for which the client has had another answer than this launch gives. */
  attach(target: Debugger | undefined): DebugProtocol.Breakpoint[] {
    this.target = target;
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
    return this.replace<DebugProtocol.SourceBreakpoint>(group, requested, (request, stage) => {
      const site = this.sources.toSite(source, request.line);
      if (!this.target) return { line: site.line };
      const { line, spot } = this.target.code.breakpointAt(site);
      return { line, trigger: { stage, spot } };
    });
  }

  setFunctions({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments): Reply {
    return this.replace('functions', breakpoints, ({ name }, stage) => {
      const pc = parseAddress(name);
      if (pc !== undefined) return { trigger: { stage, spot: { pcs: [pc] } } };
      return { trigger: this.target && namedTrigger(this.target, name, stage) };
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
    return this.replace('data', breakpoints, (request) => ({
      trigger: this.target && dataTrigger(this.target, request),
    }));
  }

  setFilters({ filters = [], filterOptions = [] }: DebugProtocol.SetExceptionBreakpointsArguments): Reply {
    const requested = [...filters.map((filterId) => ({ filterId })), ...filterOptions];
    return this.replace<DebugProtocol.ExceptionFilterOptions>('filters', requested, ({ filterId }) => ({
      trigger: filterTrigger(filterId),
    }));
  }

  /** A client sends a whole group again when one of it changes. The others stay as they are, with their hit counts. */
  private replace<Requested extends Clauses>(
    group: string,
    requested: readonly Requested[],
    meaningOf: (request: Requested, stage: BreakStage) => Meaning,
  ): Reply {
    const earlier = [...(this.groups.get(group) ?? [])];
    const asked = requested.map((request): Asked => {
      const index = earlier.findIndex(
        (one) => one.resolved.breakpoint && isDeepStrictEqual(one.request, request),
      );
      if (index >= 0) return earlier.splice(index, 1)[0];
      const id = ++this.lastId;
      const resolve = (): Resolved => this.resolve(id, request, (stage) => meaningOf(request, stage));
      return { request, resolve, resolved: resolve() };
    });
    this.groups.set(group, asked);
    this.arm();
    return { breakpoints: asked.map(({ resolved }) => resolved.reply) };
  }

  private resolve(id: number, request: Clauses, meaningAt: (stage: BreakStage) => Meaning): Resolved {
    const { target } = this;
    try {
      const unbound = readClause('condition', request.condition, (text) => parseCondition(text, undefined));
      const { trigger, line } = meaningAt(stageOf(request.mode, unbound));
      const event =
        target && trigger && 'event' in trigger ? incidentKind(target.inspector, trigger.event) : undefined;
      const specimen = target?.scopes.specimen(event?.specimen);
      const clauses = {
        condition: readClause('condition', request.condition, (text) => parseCondition(text, specimen)),
        hitCondition: readClause('hit count', request.hitCondition, parseHitCondition),
        log: readClause('message', request.logMessage, (text) => parseLogMessage(text, specimen)),
      };
      const reply = { id, verified: true, line: line && this.sources.toClientLine(line) };
      return { reply, breakpoint: trigger && { id, trigger, ...clauses } };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error instanceof ClauseError && target) this.warn(error.reason);
      return { reply: { id, verified: false, reason: 'failed', message: error.reason } };
    }
  }

  private arm(): void {
    const all = [...this.groups.values()].flat();
    this.target?.breakpoints.arm(all.flatMap(({ resolved }) => resolved.breakpoint ?? []));
  }
}
