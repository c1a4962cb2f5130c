import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger } from '../debugger/debugger';
import { operationFacts } from '../debugger/facts';
import { annotateLines, queueEntriesAt, queueEntriesRow } from '../debugger/lines';
import { printValue } from '../debugger/scope';
import type { Site } from '../debugger/site';
import type { Role } from '../debugger/stop';
import { pipelineView } from '../debugger/views/pipeline';
import { predictorsView } from '../debugger/views/predictors';
import { queuesView } from '../debugger/views/queues';
import { type Row, factRows } from '../debugger/views/row';
import { statisticsView } from '../debugger/views/statistics';
import { type Scope, evaluate, parseExpression } from '../language/expression';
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
    return stop.roles.map(({ op, note, departed }, index) => ({
      id: index + 1,
      name: (departed
        ? [departed.name, note, 'has left']
        : [inspector.name(op), note, ...inspector.labels(op)]
      )
        .filter(Boolean)
        .join(' · '),
      instructionPointerReference: hex(departed?.pc ?? inspector.pc(op)),
      ...place(departed?.site ?? inspector.site(op)),
    }));
  }

  scopes(frameId: number): DebugProtocol.Scope[] {
    const { inspector, stop } = this.target;
    const { op, departed } = stop.roles[frameId - 1] ?? {};
    const scope = (name: string, rows: () => Row[]): DebugProtocol.Scope => ({
      name,
      variablesReference: this.reference(rows),
      expensive: false,
    });
    return [
      ...(op ? [scope('Instruction', () => factRows(inspector, operationFacts(inspector, op)))] : []),
      ...(departed ? [scope('Instruction', () => membersOf(departed.scope, MOST_MEMBERS))] : []),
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
    const line = /^\s*lsq\((\d+)\)\s*$/.exec(expression)?.[1];
    const { inspector, stop } = this.target;
    const role: Role | undefined = stop.roles[frameId - 1];
    const page = (role ? (role.departed?.site ?? inspector.site(role.op)) : this.target.idleSite())?.page;
    const { value, children } =
      line === undefined
        ? rowOf(expression, evaluate(parseExpression(expression), this.target.scope(role)))
        : queueEntriesRow(inspector, stop, { page, line: Number(line) });
    return { result: value, variablesReference: children ? this.reference(children) : 0 };
  }

  queueEntries({ source, line }: SourceLine): QueueEntryText[] {
    const document = documentOf(source);
    if (!this.sources.isOfTrace(document)) return [];
    const { inspector, stop } = this.target;
    return queueEntriesAt(inspector, stop, this.sources.toSite(document, line)).map(({ heading, facts }) => ({
      heading,
      facts: facts.map(({ name, value }) => ({ name, value })),
    }));
  }

  annotations(): LineAnnotation[] {
    const { inspector, stop } = this.target;
    const last = stop.reason === 'end' ? this.target.idleSite() : undefined;
    const lines = last ? [{ site: last, text: stop.title }] : annotateLines(inspector, stop);
    return lines.map(({ site, ...words }) => ({
      ...this.sources.toClient(site),
      ...words,
    }));
  }

  private reference(rows: () => Row[]): number {
    return this.listings.push(rows);
  }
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
