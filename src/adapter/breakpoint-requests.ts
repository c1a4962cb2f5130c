import { readFileSync, statSync } from 'node:fs';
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
import { type Document, type Sources, documentOf } from './sources';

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

/** What the client has asked to break on. It outlives a restart, and may come before the launch. */
export class BreakpointRequests {
  private readonly groups = new Map<string, { document?: Document; breakpoints: Breakpoint[] }>([
    ['filters', { breakpoints: [{ id: 0, trigger: { filter: 'violation' } }] }],
  ]);
  private lastId = 0;
  private target?: Debugger;

  constructor(private readonly sources: Sources) {}

  attach(target: Debugger | undefined): void {
    this.target = target;
    const groups = [...this.groups.values()].filter(
      ({ document }) => !document || this.sources.isOfTrace(document),
    );
    target?.breakpoints.arm(groups.flatMap(({ breakpoints }) => breakpoints));
  }

  setLines({ source, breakpoints, lines = [] }: DebugProtocol.SetBreakpointsArguments): Reply {
    const document = documentOf(source);
    const isOurs = this.sources.isOfTrace(document);
    const text = isOurs && document.page === undefined ? linesOf(document.file!) : undefined;
    const requested = breakpoints ?? lines.map((line) => ({ line }));
    const triggerOf = ({ line: asked }: DebugProtocol.SourceBreakpoint): Trigger => {
      if (!isOurs) throw new InputError('This is not the trace that is being debugged.');
      const site = this.sources.toSite(document, asked);
      if (site.page !== undefined)
        return { site: { ...site, line: Math.max(site.line, PAGE_HEADER_LINES + 1) } };
      const line = text ? nextInstructionLine(text, site.line) : site.line;
      if (line === undefined) throw new InputError('There is no instruction on or after this line.');
      return { site: { line } };
    };
    return this.replace(JSON.stringify(document), requested, triggerOf, document);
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
    document?: Document,
  ): Reply {
    const breakpoints: Breakpoint[] = [];
    const replies = requested.map((request): DebugProtocol.Breakpoint => {
      const id = ++this.lastId;
      try {
        const trigger = triggerOf(request);
        const condition = request.condition?.trim() ? parseExpression(request.condition) : undefined;
        breakpoints.push({ id, trigger, condition });
        return {
          id,
          verified: true,
          line: 'site' in trigger ? this.sources.toClientLine(trigger.site.line) : undefined,
        };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { id, verified: false, reason: 'failed', message: error.reason };
      }
    });
    this.groups.set(group, { document, breakpoints });
    this.attach(this.target);
    return { breakpoints: replies };
  }
}
