import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debugger } from '../debugger/debugger';
import { endingOf } from '../debugger/endings';
import { operationFacts } from '../debugger/facts';
import { annotateLines, queueEntriesAt, queueEntriesRow } from '../debugger/lines';
import type { Site } from '../debugger/site';
import { type Role, siteOfRole } from '../debugger/stop';
import type { Team } from '../debugger/team';
import { membersOf, mentionsAddress, rowOf } from '../debugger/values';
import { comparisonView } from '../debugger/views/comparison';
import { hotspotsView } from '../debugger/views/hotspots';
import { pipelineView } from '../debugger/views/pipeline';
import { predictorsView } from '../debugger/views/predictors';
import { queuesView } from '../debugger/views/queues';
import { registersView } from '../debugger/views/registers';
import { type Row, factRows } from '../debugger/views/row';
import { statisticsView } from '../debugger/views/statistics';
import { evaluate, namesIn, parseExpression } from '../language/expression';
import { InputError } from '../trace/input-error';
import { hex } from '../trace/words';
import type { LineAnnotation, QueueEntryText, SourceLine, ViewId, ViewVariable } from './protocol';
import type { Sources } from './sources';
import { firstFrameOf } from './threads';

function statistics({ inspector }: Debugger, team: Team): Row[] {
  const { machines } = team;
  if (machines.length === 1) return statisticsView(inspector);
  return comparisonView(
    machines.map((machine) => machine.inspector),
    machines.map((machine) => team.nameOf(machine)!),
  );
}

const VIEWS: Record<ViewId, { name: string; rows: (target: Debugger, team: Team) => Row[] }> = {
  pipeline: { name: 'Pipeline', rows: ({ inspector, stop }) => pipelineView(inspector, stop) },
  queues: { name: 'Load/Store Queue', rows: ({ inspector, stop }) => queuesView(inspector, stop) },
  predictors: { name: 'Predictors', rows: ({ inspector }) => predictorsView(inspector) },
  statistics: { name: 'Statistics', rows: statistics },
  hotspots: {
    name: 'Hotspots',
    rows: ({ inspector, hotspots }) => hotspotsView(inspector, hotspots.ranked()),
  },
};

/** What each variable reference lists. The machines of a stop share them, and they last until one moves. */
export type Listings = (() => Row[])[];

/** What a client can ask of a stopped machine. A frame's `depth` counts from 0. */
export class Scene {
  constructor(
    private readonly team: Team,
    private readonly target: Debugger,
    private readonly sources: Sources,
    private readonly listings: Listings,
  ) {}

  stackFrames(): DebugProtocol.StackFrame[] {
    const { inspector, code, stop } = this.target;
    const first = firstFrameOf(this.team, this.target);
    const place = (site: Site | undefined): Pick<DebugProtocol.StackFrame, 'source' | 'line' | 'column'> =>
      site ? { ...this.sources.toClient(site), column: this.sources.firstColumn } : { line: 0, column: 0 };
    const named = (name: string, routine?: string): string => (routine ? `${name} in ${routine}` : name);
    if (stop.roles.length === 0) {
      const idle = this.target.idle();
      const { site, routine } = (idle && code.locate(idle)) ?? {};
      const name = stop.reason === 'end' ? endingOf(inspector) : named(stop.title, routine);
      return [{ id: first, name, instructionPointerReference: idle && hex(idle.pc), ...place(site) }];
    }
    return stop.roles.map((role, index) => {
      const { op, note, departed } = role;
      const parts = departed
        ? [
            named(departed.name, departed.routine),
            note,
            stop.reason === 'step' || stop.reason === 'goto' ? 'retired' : 'has left',
          ]
        : [named(inspector.name(op), inspector.location(op).routine), note, ...inspector.labels(op)];
      return {
        id: first + index,
        name: parts.filter(Boolean).join(' · '),
        instructionPointerReference: hex(departed?.pc ?? inspector.pc(op)),
        ...place(siteOfRole(inspector, role)),
      };
    });
  }

  scopes(depth: number): DebugProtocol.Scope[] {
    const {
      inspector,
      code: { guest },
      stop,
    } = this.target;
    const role: Role | undefined = stop.roles[depth];
    const { op, departed } = role ?? {};
    const scope = (name: string, rows: () => Row[]): DebugProtocol.Scope => ({
      name,
      variablesReference: this.reference(rows),
      expensive: false,
    });
    const registers = (): Row[] => registersView(guest!, this.target.guestPosition(role));
    return [
      ...(op ? [scope('Instruction', () => factRows(inspector, operationFacts(inspector, op)))] : []),
      ...(departed ? [scope('Instruction', () => membersOf(departed.scope))] : []),
      ...(guest ? [{ ...scope('Registers', registers), presentationHint: 'registers' }] : []),
      ...Object.values(VIEWS).map(({ name, rows }) => scope(name, () => rows(this.target, this.team))),
    ];
  }

  view(id: ViewId): number {
    if (!Object.hasOwn(VIEWS, id)) throw new InputError(`there is no view "${id}"`);
    return this.reference(() => VIEWS[id].rows(this.target, this.team));
  }

  variables({ variablesReference, start = 0, count }: DebugProtocol.VariablesArguments): ViewVariable[] {
    const rows = this.listings[variablesReference - 1]?.() ?? [];
    return rows.slice(start, count ? start + count : undefined).map((row) => {
      const {
        name,
        value,
        key = name,
        icon,
        tone,
        tooltip,
        expanded,
        site,
        age,
        entry,
        hotspot,
        children,
      } = row;
      return {
        name,
        value,
        type: row.type,
        evaluateName: row.expression,
        memoryReference: this.memoryAt(row.address),
        variablesReference: children ? this.reference(children) : 0,
        presentationHint: { attributes: ['readOnly'] },
        misspec: {
          key,
          icon,
          tone,
          tooltip,
          expanded,
          age,
          entry,
          hotspot,
          location: site && this.sources.toClient(site),
        },
      };
    });
  }

  /** The row that a client names by its parent and its name, or by an expression. */
  row(name: string, reference: number | undefined, depth: number): Row | undefined {
    if (reference) return this.listings[reference - 1]?.().find((row) => row.name === name);
    return this.evaluated(name, this.target.stop.roles[depth]);
  }

  evaluate(expression: string, depth: number): DebugProtocol.EvaluateResponse['body'] {
    const line = /^\s*lsq\((\d+)\)\s*$/.exec(expression)?.[1];
    const { inspector, stop } = this.target;
    const role: Role | undefined = stop.roles[depth];
    const { value, address, children } =
      line === undefined
        ? this.evaluated(expression, role)
        : {
            address: undefined,
            ...queueEntriesRow(inspector, stop, { ...this.siteOf(role), line: Number(line) }),
          };
    return {
      result: value,
      memoryReference: this.memoryAt(address),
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

  /** A trace has addresses, but no memory to show. */
  private memoryAt(address: bigint | undefined): string | undefined {
    return address === undefined || !this.target.code.guest ? undefined : hex(address);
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
    const address = isAddress && typeof value === 'bigint' && value >= 0 ? value : undefined;
    return { ...rowOf(text, value, isAddress, text), address };
  }

  private reference(rows: () => Row[]): number {
    return this.listings.push(rows);
  }
}
