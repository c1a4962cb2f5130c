import { readFileSync, statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Breakpoint, Trigger } from '../debugger/breakpoints';
import type { Debugger } from '../debugger/debugger';
import { FILTERS, type Filter } from '../debugger/stop';
import { PAGE_HEADER_LINES } from '../formats/pages';
import { parseExpression } from '../language/expression';
import { nextInstructionLine } from '../language/instruction-lines';
import { encodingOf, splitLines } from '../language/text-lines';
import { InputError, suggestion } from '../trace/input-error';
import { LARGEST_TEXT_BYTES } from '../trace/trace';
import { type Sources, documentOf } from './sources';

type Reply = { breakpoints: DebugProtocol.Breakpoint[] };

/** None for a file that is too large to look into. */
function linesOf(file: string): string[] | undefined {
  try {
    if (statSync(file).size > LARGEST_TEXT_BYTES) return undefined;
    const bytes = readFileSync(file);
    return splitLines(new TextDecoder(encodingOf(bytes)).decode(bytes));
  } catch {
    return [];
  }
}

function parsePc(text: string): bigint | undefined {
  const digits = text.trim().replaceAll('_', '');
  return /^(?:0x[\da-f]{1,16}|\d{1,19})$/i.test(digits) ? BigInt(digits) : undefined;
}

interface Resolved {
  readonly reply: DebugProtocol.Breakpoint;
  /** None if it was refused. */
  readonly breakpoint?: Breakpoint;
}

/** The breakpoints of one request. What they mean depends on the trace and the machine. */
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
    const document = documentOf(source);
    const requested = breakpoints ?? lines.map((line) => ({ line }));
    const text = document.page === undefined && requested.length > 0 ? linesOf(document.file!) : undefined;
    return this.replace<DebugProtocol.SourceBreakpoint>(
      JSON.stringify(document),
      requested,
      ({ line: asked }) => {
        if (!this.sources.isOfTrace(document))
          throw new InputError('This is not the trace that is being debugged.');
        const site = this.sources.toSite(document, asked);
        if (site.page !== undefined)
          return { site: { ...site, line: Math.max(site.line, PAGE_HEADER_LINES + 1) } };
        const line = text ? nextInstructionLine(text, site.line) : site.line;
        if (line === undefined) throw new InputError('There is no instruction on or after this line.');
        return { site: { line } };
      },
    );
  }

  setFunctions({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments): Reply {
    return this.replace('functions', breakpoints, ({ name }) => {
      const pc = parsePc(name);
      if (pc !== undefined) return { pc };
      const event = name.trim().toLowerCase();
      const known = this.target?.inspector.core.events.ofMechanisms.map((signal) => signal.name);
      if (!known || known.includes(event)) return { event };
      const advice = suggestion(name, known) || (known.length > 0 ? ` (${known.join(', ')})` : '');
      throw new InputError(
        `"${name}" is neither a PC, such as 0x1008, nor an event of this machine${advice}`,
      );
    });
  }

  setInstructions({ breakpoints }: DebugProtocol.SetInstructionBreakpointsArguments): Reply {
    return this.replace('instructions', breakpoints, ({ instructionReference, offset = 0 }) => {
      const pc = parsePc(instructionReference);
      if (pc === undefined) throw new InputError(`"${instructionReference}" is not an address`);
      return { pc: BigInt.asUintN(64, pc + BigInt(offset)) };
    });
  }

  setFilters({ filters = [], filterOptions = [] }: DebugProtocol.SetExceptionBreakpointsArguments): Reply {
    const requested = [...filters.map((filterId) => ({ filterId })), ...filterOptions];
    return this.replace<DebugProtocol.ExceptionFilterOptions>('filters', requested, ({ filterId }) => {
      if (Object.hasOwn(FILTERS, filterId)) return { filter: filterId as Filter };
      throw new InputError(`unknown filter "${filterId}"${suggestion(filterId, Object.keys(FILTERS))}`);
    });
  }

  private replace<Requested extends { condition?: string }>(
    group: string,
    requested: readonly Requested[],
    triggerOf: (request: Requested) => Trigger,
  ): Reply {
    const ids = requested.map(() => ++this.lastId);
    const resolveOne = (request: Requested, index: number): Resolved => {
      const id = ids[index];
      try {
        const trigger = triggerOf(request);
        const condition = request.condition?.trim() ? parseExpression(request.condition) : undefined;
        const line = 'site' in trigger ? this.sources.toClientLine(trigger.site.line) : undefined;
        return { reply: { id, verified: true, line }, breakpoint: { id, trigger, condition } };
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
