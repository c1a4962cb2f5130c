import { basename, extname } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Motion } from '../debugger/debugger';
import { InputError } from '../trace/input-error';
import { BreakpointRequests } from './breakpoint-requests';
import { CAPABILITIES, guestCapabilities } from './capabilities';
import { Connection, type Emit, type Handlers } from './connection';
import { completionsFor, runCommand } from './console';
import { dataBreakpointInfo } from './data-breakpoint-info';
import { disassemble, readMemory } from './guest-requests';
import { extract, heat, position, whyWaiting } from './inquiries';
import { launch, readLaunchSettings } from './launch';
import { ProgressReports } from './progress-reports';
import { type CustomRequests, type Destination, withoutLinks } from './protocol';
import { Runner, THREAD_ID } from './runner';
import { Scene } from './scene';
import { Sources } from './sources';
import { timelineRequests } from './timeline-requests';

type CustomHandlers = {
  [Name in keyof CustomRequests]: (
    args: CustomRequests[Name][0],
    request: number,
  ) => CustomRequests[Name][1] | Promise<CustomRequests[Name][1]>;
};

/** A timeline's rows count from 0, and ages from 1. */
function fromRows(destination: Destination): Motion {
  if (!('row' in destination) || destination.row === undefined) return destination as Motion;
  const { row, ...rest } = destination;
  return { ...rest, age: row + 1 };
}

/** One client's requests, from `initialize` to `disconnect`. */
class Session {
  private readonly sources = new Sources();
  private readonly breakpoints = new BreakpointRequests(this.sources, (text) =>
    this.emit('output', { category: 'important', output: `${withoutLinks(text)}\n` }),
  );
  private readonly progress = new ProgressReports((event, body) => this.emit(event, body));
  private isConfigured = false;
  private runner?: Runner;
  private currentScene?: Scene;

  constructor(
    private readonly emit: Emit,
    private readonly exit: () => void,
  ) {}

  handlers(): Handlers & CustomHandlers {
    const { breakpoints } = this;
    return {
      initialize: (client: DebugProtocol.InitializeRequestArguments) => this.initialize(client),
      launch: (given: unknown) => this.launch(given),
      restart: (args: DebugProtocol.RestartArguments) =>
        this.launch(args.arguments ?? this.launched.settings),
      configurationDone: () => this.configurationDone(),
      terminate: () => this.launched.finish(),
      disconnect: () => this.exit(),

      setBreakpoints: breakpoints.setLines.bind(breakpoints),
      setFunctionBreakpoints: breakpoints.setFunctions.bind(breakpoints),
      setInstructionBreakpoints: breakpoints.setInstructions.bind(breakpoints),
      setDataBreakpoints: breakpoints.setData.bind(breakpoints),
      dataBreakpointInfo: (args: DebugProtocol.DataBreakpointInfoArguments) => this.dataBreakpointInfo(args),
      setExceptionBreakpoints: breakpoints.setFilters.bind(breakpoints),

      continue: () => this.move('continue'),
      stepIn: ({ granularity }: DebugProtocol.StepInArguments) =>
        this.move(granularity === 'instruction' ? granularity : 'cycle'),
      next: ({ granularity }: DebugProtocol.NextArguments) =>
        this.move(granularity === 'instruction' ? granularity : 'next'),
      stepOut: () => this.move('focus'),
      stepBack: () => this.move('back'),
      reverseContinue: () => this.move('reverse'),
      pause: () => this.launched.pause(),
      cancel: (args: DebugProtocol.CancelArguments) => this.progress.cancel(args),

      threads: () => ({
        threads: [{ id: THREAD_ID, name: basename(this.runner?.settings.program ?? 'core') }],
      }),
      stackTrace: (args: DebugProtocol.StackTraceArguments) => this.stackTrace(args),
      scopes: ({ frameId }: DebugProtocol.ScopesArguments) => ({ scopes: this.scene.scopes(frameId) }),
      variables: (args: DebugProtocol.VariablesArguments) => ({ variables: this.scene.variables(args) }),
      evaluate: (args: DebugProtocol.EvaluateArguments) => this.evaluate(args),
      completions: (args: DebugProtocol.CompletionsArguments) => this.completions(args),
      exceptionInfo: () => this.exceptionInfo(),
      source: (args: DebugProtocol.SourceArguments) => this.source(args),
      disassemble: (args: DebugProtocol.DisassembleArguments) =>
        disassemble(this.launched.target, this.sources, args),
      readMemory: (args: DebugProtocol.ReadMemoryArguments) => readMemory(this.stopped.target, args),

      'misspec/view': ({ view }) => ({ variablesReference: this.scene.view(view) }),
      'misspec/queueEntries': (line) => ({ entries: this.scene.queueEntries(line) }),
      'misspec/annotations': () => ({ annotations: this.scene.annotations() }),
      'misspec/goTo': (destination) => (this.move(fromRows(destination)), {}),
      'misspec/whyWaiting': (args) => whyWaiting(this.stopped.target, this.sources, args),
      'misspec/heat': (args) => heat(this.stopped.target, this.sources, args),
      'misspec/position': () => position(this.stopped.target),
      'misspec/extract': (_, request) => extract(this.stopped.target, this.progress, request),
      ...timelineRequests(() => this.stopped.target, this.sources),
      'misspec/page': ({ page }) => ({
        name: this.launched.target.code.pageName(page),
        text: this.page(page),
      }),
    };
  }

  close(): void {
    this.runner?.close();
  }

  private get launched(): Runner {
    if (!this.runner) throw new InputError('nothing has been launched');
    return this.runner;
  }

  private get stopped(): Runner {
    const { state } = this.launched;
    if (state === 'running') throw new InputError('the machine is running; pause it first');
    if (state !== 'stopped')
      throw new InputError(state === 'over' ? 'the run is over' : 'the run has not started');
    return this.launched;
  }

  private get scene(): Scene {
    const { target } = this.stopped;
    return (this.currentScene ??= new Scene(target, this.sources));
  }

  private initialize(client: DebugProtocol.InitializeRequestArguments): DebugProtocol.Capabilities {
    this.sources.firstLine = client.linesStartAt1 === false ? 0 : 1;
    this.sources.firstColumn = client.columnsStartAt1 === false ? 0 : 1;
    this.sources.wantsUris = client.pathFormat === 'uri';
    this.progress.isWanted = client.supportsProgressReporting === true;
    this.emit('initialized');
    return CAPABILITIES;
  }

  /** A restart that fails leaves the old run as it was. */
  private launch(given: unknown): void {
    const settings = readLaunchSettings(given);
    const target = launch(settings, (category, output) => this.emit('output', { category, output }));
    if (this.runner?.state === 'stopped')
      this.emit('continued', { threadId: THREAD_ID, allThreadsContinued: true });
    this.close();
    this.runner = new Runner(target, settings, this.emit, this.progress);
    this.currentScene = undefined;
    this.sources.launched = { ...settings, code: target.code };
    this.emit('capabilities', { capabilities: guestCapabilities(target.code.guest !== undefined) });
    for (const breakpoint of this.breakpoints.attach(settings.noDebug ? undefined : target))
      this.emit('breakpoint', { reason: 'changed', breakpoint });
    if (this.isConfigured) this.runner.start();
  }

  private configurationDone(): void {
    this.isConfigured = true;
    if (this.runner?.state === 'unstarted') this.runner.start();
  }

  private move(motion: Motion): DebugProtocol.ContinueResponse['body'] {
    this.stopped.move(motion);
    this.currentScene = undefined;
    return { allThreadsContinued: true };
  }

  private stackTrace({ startFrame = 0, levels }: DebugProtocol.StackTraceArguments): object {
    const frames = this.scene.stackFrames();
    return {
      stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
      totalFrames: frames.length,
    };
  }

  private evaluate(args: DebugProtocol.EvaluateArguments): DebugProtocol.EvaluateResponse['body'] {
    const { target } = this.stopped;
    const { expression, frameId = 1, context = 'repl' } = args;
    const within = { target, role: target.stop.roles[frameId - 1], goTo: (to: Motion) => void this.move(to) };
    const result = context === 'repl' ? runCommand(within, expression) : undefined;
    return result === undefined ? this.scene.evaluate(args) : { result, variablesReference: 0 };
  }

  private completions({ text, column, line, frameId = 1 }: DebugProtocol.CompletionsArguments): object {
    const { target } = this.stopped;
    const { firstLine, firstColumn } = this.sources;
    const typed = (text.split('\n')[(line ?? firstLine) - firstLine] ?? '').slice(0, column - firstColumn);
    return { targets: completionsFor(typed, target.scope(target.stop.roles[frameId - 1])) };
  }

  /** An address or an entry can be named before the first stop too. */
  private dataBreakpointInfo(args: DebugProtocol.DataBreakpointInfoArguments): object {
    const { target, state } = this.launched;
    return dataBreakpointInfo(target, state === 'stopped' ? this.scene : undefined, args);
  }

  private exceptionInfo(): DebugProtocol.ExceptionInfoResponse['body'] {
    const { target } = this.stopped;
    const { filter, reason, title } = target.stop;
    return {
      exceptionId: filter ?? reason,
      description: [title, ...target.spellOut()].join('\n'),
      breakMode: 'always',
    };
  }

  private page(page: number): string | undefined {
    if (this.launched.state === 'over') throw new InputError('the run is over');
    return this.launched.target.code.pageText(page);
  }

  private source({
    source,
    sourceReference,
  }: DebugProtocol.SourceArguments): DebugProtocol.SourceResponse['body'] {
    const page = (source?.sourceReference ?? sourceReference) - 1;
    const content = this.page(page);
    if (content === undefined) throw new InputError('there is no such page');
    return { content, mimeType: `text/x-${extname(this.launched.target.code.pageName(page)).slice(1)}` };
  }
}

/** Serves one client on standard input and output, until it disconnects or closes the input. */
export function serveDebugAdapter(): void {
  const connection = new Connection();
  const exit = (): void => {
    session.close();
    setImmediate(() => process.stdout.write('', () => process.exit()));
  };
  const session = new Session(connection.post, exit);
  connection.handlers = session.handlers();
  connection.on('close', exit);
  process.stdin.on('end', exit);
  process.on('SIGTERM', exit);
  connection.start(process.stdin, process.stdout);
}
