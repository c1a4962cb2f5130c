import { basename, extname } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Motion } from '../debugger/debugger';
import { FILTERS } from '../debugger/stop';
import { InputError } from '../trace/input-error';
import { BreakpointRequests } from './breakpoint-requests';
import { Connection, type Handlers } from './connection';
import { disassemble, readMemory } from './guest-requests';
import { launch, readLaunchSettings } from './launch';
import type { CustomRequests } from './protocol';
import { type Emit, Runner, THREAD_ID } from './runner';
import { Scene } from './scene';
import { Sources } from './sources';

/** These are withdrawn when the launch turns out to be of a trace. */
const guestCapabilities = (hasGuest: boolean): DebugProtocol.Capabilities => ({
  supportsDisassembleRequest: hasGuest,
  supportsReadMemoryRequest: hasGuest,
  supportsSteppingGranularity: hasGuest,
});

const CAPABILITIES: DebugProtocol.Capabilities = {
  ...guestCapabilities(true),
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsEvaluateForHovers: true,
  supportsExceptionFilterOptions: true,
  supportsExceptionInfoRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  exceptionBreakpointFilters: Object.entries(FILTERS).map(([filter, { label, about }]) => ({
    filter,
    label,
    description: about,
    default: filter === 'violation',
    supportsCondition: true,
    conditionDescription: 'For example: pc == 0x1008 && cycle > 1000',
  })),
};

type CustomHandlers = {
  [Name in keyof CustomRequests]?: (args: CustomRequests[Name][0]) => CustomRequests[Name][1];
};

/** One client's requests, from `initialize` to `disconnect`. */
class Session {
  private readonly sources = new Sources();
  private readonly breakpoints = new BreakpointRequests(this.sources);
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
      setExceptionBreakpoints: breakpoints.setFilters.bind(breakpoints),

      continue: () => this.move('continue'),
      stepIn: ({ granularity }: DebugProtocol.StepInArguments) =>
        this.move(granularity === 'instruction' ? granularity : 'cycle'),
      next: ({ granularity }: DebugProtocol.NextArguments) =>
        this.move(granularity === 'instruction' ? granularity : 'next'),
      stepOut: () => this.move('focus'),
      pause: () => this.launched.pause(),

      threads: () => ({
        threads: [{ id: THREAD_ID, name: basename(this.runner?.settings.program ?? 'core') }],
      }),
      stackTrace: (args: DebugProtocol.StackTraceArguments) => this.stackTrace(args),
      scopes: ({ frameId }: DebugProtocol.ScopesArguments) => ({ scopes: this.scene.scopes(frameId) }),
      variables: (args: DebugProtocol.VariablesArguments) => ({ variables: this.scene.variables(args) }),
      evaluate: (args: DebugProtocol.EvaluateArguments) => this.scene.evaluate(args),
      exceptionInfo: () => this.exceptionInfo(),
      source: (args: DebugProtocol.SourceArguments) => this.source(args),
      disassemble: (args: DebugProtocol.DisassembleArguments) =>
        disassemble(this.launched.target, this.sources, args),
      readMemory: (args: DebugProtocol.ReadMemoryArguments) => readMemory(this.stopped.target, args),

      'misspec/view': ({ view }) => ({ variablesReference: this.scene.view(view) }),
      'misspec/queueEntries': (line) => ({ entries: this.scene.queueEntries(line) }),
      'misspec/annotations': () => ({ annotations: this.scene.annotations() }),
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
    this.runner = new Runner(target, settings, this.emit);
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

  private exceptionInfo(): DebugProtocol.ExceptionInfoResponse['body'] {
    const { filter, reason, title, details } = this.stopped.target.stop;
    return {
      exceptionId: filter ?? reason,
      description: [title, ...details].join('\n'),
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
