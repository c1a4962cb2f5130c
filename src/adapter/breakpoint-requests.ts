import { isDeepStrictEqual } from 'node:util';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Breakpoint, Trigger } from '../debugger/breakpoints';
import type { Debugger } from '../debugger/debugger';
import { FILTERS, type Filter } from '../debugger/stop';
import { parseExpression } from '../language/expression';
import { InputError, suggestion } from '../trace/input-error';
import { parseAddress } from './address';
import { type Sources, documentOf } from './sources';

type Reply = { breakpoints: DebugProtocol.Breakpoint[] };

/** What a request means, and the line to which it was moved. Before the launch it may have no trigger yet. */
interface Meaning {
  readonly trigger?: Trigger;
  readonly line?: number;
}

const atPcs = (...pcs: bigint[]): Meaning => ({ trigger: { spot: { pcs } } });

interface Resolved {
  readonly reply: DebugProtocol.Breakpoint;
  /** None if it was refused. */
  readonly breakpoint?: Breakpoint;
}

/** The breakpoints of one request. What they mean depends on the code and the machine. */
interface Group {
  readonly resolve: () => Resolved[];
  resolved: Resolved[];
}

/** What the client has asked to break on. It outlives a restart, and may come before the launch. */
export class BreakpointRequests {
  private readonly groups = new Map<string, Group>();
  private lastId = 0;
  private target?: Debugger;

  constructor(private readonly sources: Sources) {
    this.setFilters({ filters: ['violation'] });
  }

  /** Returns the breakpoints for which the client has had another answer than this launch gives. */
  attach(target: Debugger | undefined): DebugProtocol.Breakpoint[] {
    this.target = target;
    const changed = [...this.groups.values()].flatMap((group) => {
      const before = group.resolved;
      group.resolved = group.resolve();
      return group.resolved.filter(({ reply }, index) => !isDeepStrictEqual(reply, before[index].reply));
    });
    this.arm();
    return changed.map(({ reply }) => reply);
  }

  setLines({ source, breakpoints, lines = [] }: DebugProtocol.SetBreakpointsArguments): Reply {
    const requested = breakpoints ?? lines.map((line) => ({ line }));
    const group = JSON.stringify(documentOf(source));
    return this.replace<DebugProtocol.SourceBreakpoint>(group, requested, (request) => {
      const site = this.sources.toSite(source, request.line);
      if (!this.target) return { line: site.line };
      const { line, spot } = this.target.code.breakpointAt(site);
      return { line, trigger: { spot } };
    });
  }

  setFunctions({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments): Reply {
    return this.replace('functions', breakpoints, ({ name }) => {
      const pc = parseAddress(name);
      if (pc !== undefined) return atPcs(pc);
      if (!this.target) return {};
      const { code, inspector } = this.target;
      const event = name.trim().toLowerCase();
      const events = inspector.core.events.ofMechanisms.map((signal) => signal.name);
      if (events.includes(event)) return { trigger: { event } };
      const entries = code.functionEntries(name.trim());
      if (entries.length > 0) return atPcs(...entries);
      const functions = code.functionNames();
      const advice =
        suggestion(name, [...events, ...functions]) || (events.length > 0 ? ` (${events.join(', ')})` : '');
      const orFunction = functions.length > 0 ? ' nor a function (an inlined one has no symbol),' : '';
      throw new InputError(
        `"${name}" is neither a PC, such as 0x1008,${orFunction} nor an event of this machine${advice}`,
      );
    });
  }

  setInstructions({ breakpoints }: DebugProtocol.SetInstructionBreakpointsArguments): Reply {
    return this.replace('instructions', breakpoints, ({ instructionReference, offset = 0 }) => {
      const pc = parseAddress(instructionReference);
      if (pc === undefined) throw new InputError(`"${instructionReference}" is not an address`);
      return atPcs(BigInt.asUintN(64, pc + BigInt(offset)));
    });
  }

  setFilters({ filters = [], filterOptions = [] }: DebugProtocol.SetExceptionBreakpointsArguments): Reply {
    const requested = [...filters.map((filterId) => ({ filterId })), ...filterOptions];
    return this.replace<DebugProtocol.ExceptionFilterOptions>('filters', requested, ({ filterId }) => {
      if (Object.hasOwn(FILTERS, filterId)) return { trigger: { filter: filterId as Filter } };
      throw new InputError(`unknown filter "${filterId}"${suggestion(filterId, Object.keys(FILTERS))}`);
    });
  }

  private replace<Requested extends { condition?: string }>(
    group: string,
    requested: readonly Requested[],
    meaningOf: (request: Requested) => Meaning,
  ): Reply {
    const ids = requested.map(() => ++this.lastId);
    const resolveOne = (request: Requested, index: number): Resolved => {
      const id = ids[index];
      try {
        const { trigger, line } = meaningOf(request);
        const condition = request.condition?.trim() ? parseExpression(request.condition) : undefined;
        const reply = { id, verified: true, line: line && this.sources.toClientLine(line) };
        return { reply, breakpoint: trigger && { id, trigger, condition } };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { reply: { id, verified: false, reason: 'failed', message: error.reason } };
      }
    };
    const resolve = (): Resolved[] => requested.map(resolveOne);
    const resolved = resolve();
    this.groups.set(group, { resolve, resolved });
    this.arm();
    return { breakpoints: resolved.map(({ reply }) => reply) };
  }

  private arm(): void {
    const all = [...this.groups.values()].flatMap(({ resolved }) => resolved);
    this.target?.breakpoints.arm(all.flatMap(({ breakpoint }) => breakpoint ?? []));
  }
}
