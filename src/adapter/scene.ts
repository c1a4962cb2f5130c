import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger } from '../debugger/debugger';
import { operationFacts } from '../debugger/facts';
import { annotateLines, queueEntriesAt } from '../debugger/lines';
import { printValue } from '../debugger/scope';
import type { Site } from '../debugger/site';
import { pipelineView } from '../debugger/views/pipeline';
import { predictorsView } from '../debugger/views/predictors';
import { queuesView } from '../debugger/views/queues';
import { type Row, factRows } from '../debugger/views/row';
import { statisticsView } from '../debugger/views/statistics';
import { type Scope, evaluate, parseExpression } from '../language/expression';
import type { Op } from '../pipeline/operations';
import { InputError } from '../trace/input-error';
import { hex } from '../trace/words';
import type { LineAnnotation, QueueEntryText, SourceLine, ViewId, ViewVariable } from './protocol';
import { type Sources, documentOf } from './sources';

const VIEWS: Record<ViewId, { name: string; rows: (target: Debugger) => Row[] }> = {
  pipeline: { name: 'Pipeline', rows: ({ inspector, stop }) => pipelineView(inspector, stop) },
  queues: { name: 'Load/Store Queue', rows: ({ inspector, stop }) => queuesView(inspector, stop) },
  predictors: { name: 'Predictors', rows: ({ inspector }) => predictorsView(inspector) },
  statistics: { name: 'Statistics', rows: ({ inspector }) => statisticsView(inspector) },
};

const MOST_MEMBERS = 1000;
const MEMBERS_IN_PREVIEW = 6;

/** What a client can ask of a stopped machine. Frames count from 1. References last until the machine moves. */
export class Scene {
  private readonly listings: (() => Row[])[] = [];

  constructor(
    private readonly target: Debugger,
    private readonly sources: Sources,
  ) {}

  stackFrames(): DebugProtocol.StackFrame[] {
    const { inspector, stop } = this.target;
    const place = (site: Site | undefined): Pick<DebugProtocol.StackFrame, 'source' | 'line' | 'column'> =>
      site ? { ...this.sources.toClient(site), column: this.sources.firstColumn } : { line: 0, column: 0 };
    if (stop.roles.length === 0) {
      const name = stop.reason === 'end' ? 'End of the trace' : stop.title;
      return [{ id: 1, name, ...place(this.target.idleSite()) }];
    }
    return stop.roles.map(({ op, note }, index) => ({
      id: index + 1,
      name: [inspector.name(op), note, ...inspector.labels(op)].filter(Boolean).join(' · '),
      instructionPointerReference: hex(inspector.pc(op)),
      ...place(inspector.site(op)),
    }));
  }

  scopes(frameId: number): DebugProtocol.Scope[] {
    const { inspector } = this.target;
    const op = this.operationOf(frameId);
    const scope = (name: string, rows: () => Row[]): DebugProtocol.Scope => ({
      name,
      variablesReference: this.reference(rows),
      expensive: false,
    });
    return [
      ...(op ? [scope('Instruction', () => factRows(inspector, operationFacts(inspector, op)))] : []),
      ...Object.values(VIEWS).map(({ name, rows }) => scope(name, () => rows(this.target))),
    ];
  }

  view(id: ViewId): number {
    if (!Object.hasOwn(VIEWS, id)) throw new InputError(`there is no view "${id}"`);
    return this.reference(() => VIEWS[id].rows(this.target));
  }

  variables({ variablesReference, start = 0, count }: DebugProtocol.VariablesArguments): ViewVariable[] {
    const rows = this.listings[variablesReference - 1]?.() ?? [];
    return rows.slice(start, count ? start + count : undefined).map((row) => {
      const { name, value, key = name, icon, tone, tooltip, expanded, site, children } = row;
      return {
        name,
        value,
        variablesReference: children ? this.reference(children) : 0,
        presentationHint: { attributes: ['readOnly'] },
        misspec: { key, icon, tone, tooltip, expanded, location: site && this.sources.toClient(site) },
      };
    });
  }

  evaluate({
    expression,
    frameId = 1,
  }: DebugProtocol.EvaluateArguments): DebugProtocol.EvaluateResponse['body'] {
    const op = this.operationOf(frameId);
    const line = /^\s*lsq\((\d+)\)\s*$/.exec(expression)?.[1];
    if (line !== undefined) {
      const page = (op ? this.target.inspector.site(op) : this.target.idleSite())?.page;
      return { result: asText(this.entriesAt({ page, line: Number(line) })), variablesReference: 0 };
    }
    const { value, children } = rowOf(
      expression,
      evaluate(parseExpression(expression), this.target.scope(op)),
    );
    return { result: value, variablesReference: children ? this.reference(children) : 0 };
  }

  queueEntries({ source, line }: SourceLine): QueueEntryText[] {
    const document = documentOf(source);
    return this.sources.isOfTrace(document) ? this.entriesAt(this.sources.toSite(document, line)) : [];
  }

  annotations(): LineAnnotation[] {
    const { inspector, stop } = this.target;
    return annotateLines(inspector, stop).map(({ site, ...words }) => ({
      ...this.sources.toClient(site),
      ...words,
    }));
  }

  private entriesAt(site: Site): QueueEntryText[] {
    return queueEntriesAt(this.target.inspector, this.target.stop, site).map(({ heading, facts }) => ({
      heading,
      facts: facts.map(({ name, value }) => ({ name, value })),
    }));
  }

  private operationOf(frameId: number): Op | undefined {
    return this.target.stop.roles[frameId - 1]?.op;
  }

  private reference(rows: () => Row[]): number {
    return this.listings.push(rows);
  }
}

function asText(entries: QueueEntryText[]): string {
  const width = Math.max(...entries.flatMap(({ facts }) => facts.map(({ name }) => name.length)));
  const blocks = entries.map(({ heading, facts }) =>
    [heading, ...facts.map(({ name, value }) => `  ${name.padEnd(width)}  ${value}`)].join('\n'),
  );
  return blocks.join('\n\n') || 'No load or store of this line is in flight.';
}

function membersOf(scope: Scope, most: number): Row[] {
  const rows: Row[] = [];
  for (const name of scope.keys()) {
    const value = scope.get(name);
    if (value !== undefined && rows.push(rowOf(name, value)) === most) break;
  }
  return rows;
}

function rowOf(name: string, value: ReturnType<typeof evaluate>): Row {
  if (typeof value !== 'object') return { name, value: printValue(value, name) };
  const preview = membersOf(value, MEMBERS_IN_PREVIEW + 1).map((member, index) =>
    index < MEMBERS_IN_PREVIEW ? `${member.name}: ${member.value}` : '…',
  );
  return { name, value: `{${preview.join(', ')}}`, children: () => membersOf(value, MOST_MEMBERS) };
}
