import { basename, extname } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Code } from '../debugger/code/code';
import type { Debugger, Motion } from '../debugger/debugger';
import { InputError } from '../trace/input-error';
import { BreakpointRequests } from './breakpoint-requests';
import { CAPABILITIES, guestCapabilities } from './capabilities';
import { Connection, type Emit, type Handlers } from './connection';
import { dataBreakpointInfo } from './data-breakpoint-info';
import { disassemble } from './guest-requests';
import { extract } from './inquiries';
import { launch } from './launch';
import { readLaunchSettings } from './launch-settings';
import { ProgressReports } from './progress-reports';
import { type CustomHandlers, type Destination, type OnThread, withoutLinks } from './protocol';
import { Runner } from './runner';
import { type Listings, Scene } from './scene';
import { Sources } from './sources';
import { stopRequests } from './stop-requests';
import { machineOf, frameOf, threadOf } from './threads';
import { timelineRequests } from './timeline-requests';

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
  private listings: Listings = [];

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

      continue: (args: OnThread) => this.step('continue', args),
      stepIn: (args: DebugProtocol.StepInArguments) =>
        this.step(args.granularity === 'instruction' ? 'instruction' : 'cycle', args),
      next: (args: DebugProtocol.NextArguments) =>
        this.step(args.granularity === 'instruction' ? 'instruction' : 'next', args),
      stepOut: (args: OnThread) => this.step('focus', args),
      stepBack: (args: OnThread) => this.step('back', args),
      reverseContinue: (args: OnThread) => this.step('reverse', args),
      pause: () => this.launched.pause(),
      cancel: (args: DebugProtocol.CancelArguments) => this.progress.cancel(args),

      threads: () => ({ threads: this.threads() }),
      source: (args: DebugProtocol.SourceArguments) => this.source(args),
      disassemble: (args: DebugProtocol.DisassembleArguments) =>
        disassemble(this.launched.team.leader, this.sources, args),
      ...stopRequests({
        team: () => this.stopped.team,
        scene: (machine) => this.scene(machine),
        move: (motion, machine) => this.move(motion, machine),
        sources: this.sources,
      }),
      ...timelineRequests((thread) => machineOf(this.stopped.team, thread), this.sources),
      'misspec/goTo': (destination) => (this.step(fromRows(destination), destination), {}),
      'misspec/extract': (thread, request) =>
        extract(machineOf(this.stopped.team, thread), this.progress, request),
      'misspec/page': ({ page }) => ({ name: this.code.pageName(page), text: this.page(page) }),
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

  private get code(): Code {
    return this.launched.team.machines[0].code;
  }

  private scene(machine: Debugger): Scene {
    return new Scene(this.stopped.team, machine, this.sources, this.listings);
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
    const team = launch(settings, (category, output) => this.emit('output', { category, output }));
    const { code } = team.leader;
    if (this.runner?.state === 'stopped') this.emit('continued', { threadId: 1, allThreadsContinued: true });
    this.close();
    this.runner = new Runner(team, settings, this.emit, this.progress);
    this.listings = [];
    this.sources.launched = { ...settings, code };
    this.emit('capabilities', { capabilities: guestCapabilities(code.guest !== undefined) });
    for (const breakpoint of this.breakpoints.attach(settings.noDebug ? undefined : team))
      this.emit('breakpoint', { reason: 'changed', breakpoint });
    if (this.isConfigured) this.runner.start();
  }

  private configurationDone(): void {
    this.isConfigured = true;
    if (this.runner?.state === 'unstarted') this.runner.start();
  }

  private move(motion: Motion, machine: Debugger): void {
    this.stopped.move(motion, machine);
    this.listings = [];
  }

  private step(motion: Motion, thread: OnThread): DebugProtocol.ContinueResponse['body'] {
    this.move(motion, machineOf(this.stopped.team, thread));
    return { allThreadsContinued: true };
  }

  private threads(): DebugProtocol.Thread[] {
    if (!this.runner) return [{ id: 1, name: 'core' }];
    const { team, settings } = this.runner;
    return team.machines.map((machine) => ({
      id: threadOf(team, machine),
      name: team.nameOf(machine) ?? basename(settings.program),
    }));
  }

  /** An address or an entry can be named before the first stop too. An entry may be of either machine. */
  private dataBreakpointInfo(args: DebugProtocol.DataBreakpointInfoArguments): object {
    const { team, state } = this.launched;
    const { machine, depth } = frameOf(team, args.frameId);
    const answers = [machine, ...team.machines].map((one) =>
      dataBreakpointInfo(one, state === 'stopped' ? this.scene(machine) : undefined, args, depth),
    );
    return answers.find(({ dataId }) => dataId !== null) ?? answers[0];
  }

  private page(page: number): string | undefined {
    if (this.launched.state === 'over') throw new InputError('the run is over');
    return this.code.pageText(page);
  }

  private source({
    source,
    sourceReference,
  }: DebugProtocol.SourceArguments): DebugProtocol.SourceResponse['body'] {
    const page = (source?.sourceReference ?? sourceReference) - 1;
    const content = this.page(page);
    if (content === undefined) throw new InputError('there is no such page');
    return { content, mimeType: `text/x-${extname(this.code.pageName(page)).slice(1)}` };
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
