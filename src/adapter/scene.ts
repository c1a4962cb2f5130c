import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger } from '../debugger/debugger';
import { operationFacts } from '../debugger/facts';
import { annotateLines, queueEntriesAt, queueEntriesRow } from '../debugger/lines';
import { mentionsAddress, printValue } from '../debugger/scope';
import type { Site } from '../debugger/site';
import { type Role, siteOfRole } from '../debugger/stop';
import { pipelineView } from '../debugger/views/pipeline';
import { predictorsView } from '../debugger/views/predictors';
import { queuesView } from '../debugger/views/queues';
import { registersView } from '../debugger/views/registers';
import { type Row, factRows } from '../debugger/views/row';
import { statisticsView } from '../debugger/views/statistics';
import { type Scope, evaluate, namesIn, parseExpression } from '../language/expression';
import { InputError } from '../trace/input-error';
import { hex } from '../trace/words';
import type { LineAnnotation, QueueEntryText, SourceLine, ViewId, ViewVariable } from './protocol';
import type { Sources } from './sources';

const VIEWS: Record<string, { name: string; rows: (target: Debugger) => Row[] }> = {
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
    const { inspector, code, stop } = this.target;
    const place = (site: Site | undefined): Pick<DebugProtocol.StackFrame, 'source' | 'line' | 'column'> =>
      site ? { ...this.sources.toClient(site), column: this.sources.firstColumn } : { line: 0, column: 0 };
    const named = (name: string, routine?: string): string => (routine ? `${name} in ${routine}` : name);
    if (stop.roles.length === 0) {
      const idle = this.target.idle();
      const { site, routine } = (idle && code.locate(idle)) ?? {};
      const name = stop.reason === 'end' ? this.target.ending() : named(stop.title, routine);
      return [{ id: 1, name, instructionPointerReference: idle && hex(idle.pc), ...place(site) }];
    }
    return stop.roles.map((role, index) => {
      const { op, note, departed } = role;
      const parts = departed
        ? [named(departed.name, departed.routine), note, stop.reason === 'step' ? 'retired' : 'has left']
        : [named(inspector.name(op), inspector.location(op).routine), note, ...inspector.labels(op)];
      return {
        id: index + 1,
        name: parts.filter(Boolean).join(' · '),
        instructionPointerReference: hex(departed?.pc ?? inspector.pc(op)),
        ...place(siteOfRole(inspector, role)),
      };
    });
  }

  scopes(frameId: number): DebugProtocol.Scope[] {
    const {
      inspector,
      code: { guest },
      stop,
    } = this.target;
    const role: Role | undefined = stop.roles[frameId - 1];
    const { op, departed } = role ?? {};
    const scope = (name: string, rows: () => Row[]): DebugProtocol.Scope => ({
      name,
      variablesReference: this.reference(rows),
      expensive: false,
    });
    const registers = (): Row[] => registersView(guest!, this.target.guestPosition(role));
    return [
      ...(op ? [scope('Instruction', () => factRows(inspector, operationFacts(inspector, op)))] : []),
      ...(departed ? [scope('Instruction', () => membersOf(departed.scope, MOST_MEMBERS))] : []),
      ...(guest ? [{ ...scope('Registers', registers), presentationHint: 'registers' }] : []),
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
        type: row.type,
        evaluateName: row.expression,
        memoryReference: row.address === undefined ? undefined : hex(row.address),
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
    const { value, address, children } =
      line === undefined
        ? this.evaluated(expression, role)
        : {
            address: undefined,
            ...queueEntriesRow(inspector, stop, { ...this.siteOf(role), line: Number(line) }),
          };
    return {
      result: value,
      memoryReference: address === undefined ? undefined : hex(address),
      variablesReference: children ? this.reference(children) : 0,
    };
  }

  queueEntries({ source, line }: SourceLine): QueueEntryText[] {
    const { inspector, stop } = this.target;
    return queueEntriesAt(inspector, stop, this.sources.toSite(source, line)).map(({ heading, facts }) => ({
      heading,
      facts: facts.map(({ name, value }) => ({ name, value })),
    }));
  }

  annotations(): LineAnnotation[] {
    const { inspector, stop } = this.target;
    const last = stop.reason === 'end' ? this.siteOf(undefined) : undefined;
    const lines = last ? [{ site: last, text: stop.title }] : annotateLines(inspector, stop);
    return lines.map(({ site, ...words }) => ({
      ...this.sources.toClient(site),
      ...words,
    }));
  }

  private siteOf(role: Role | undefined): Site | undefined {
    if (role) return siteOfRole(this.target.inspector, role);
    const idle = this.target.idle();
    return idle && this.target.code.locate(idle).site;
  }

  /** What comes of a program's integer registers and symbols counts as an address. */
  private evaluated(text: string, role: Role | undefined): Row {
    const { guest } = this.target.code;
    const expression = parseExpression(text);
    const scope = this.target.scope(role);
    const value = evaluate(expression, scope);
    const ofGuest = guest?.scope(this.target.guestPosition(role));
    const isGuestWord = (name: string): boolean =>
      typeof ofGuest?.get(name) === 'bigint' && ofGuest.get(name) === scope.get(name);
    const isAddress = mentionsAddress(text) || namesIn(expression).some(isGuestWord);
    const isInMemory = guest && isAddress && typeof value === 'bigint' && value >= 0;
    return { ...rowOf(text, value, isAddress), address: isInMemory ? value : undefined };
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

function rowOf(name: string, value: ReturnType<typeof evaluate>, isAddress = mentionsAddress(name)): Row {
  if (typeof value !== 'object') return { name, value: printValue(value, isAddress) };
  const preview = membersOf(value, MEMBERS_IN_PREVIEW + 1).map((member, index) =>
    index < MEMBERS_IN_PREVIEW ? `${member.name}: ${member.value}` : '…',
  );
  return { name, value: `{${preview.join(', ')}}`, children: () => membersOf(value, MOST_MEMBERS) };
}
