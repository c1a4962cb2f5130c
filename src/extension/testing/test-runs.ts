import { basename } from 'node:path';
import { availableParallelism } from 'node:os';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Location, Position, type TestItem, TestMessage, type TestRun, Uri, debug, workspace } from 'vscode';
import { runMisspec } from '../launch/command-line';
import { DEBUG_TYPE } from '../names';
import { workspacePlugins } from '../plugins/workspace-plugins';
import { type Report, readReport, withoutPlace } from './report';
import { type TestTree, childrenOf } from './test-tree';

/** Each also has a thread that reads its trace. */
const PROCESSES = Math.ceil(availableParallelism() / 2);

function messageAt(text: string, uri: Uri, line = 1, column = 1): TestMessage {
  const message = new TestMessage(text);
  message.location = new Location(uri, new Position(line - 1, column - 1));
  return message;
}

/** The output is a terminal, which must not obey control characters from a trace. */
const forTerminal = (text: string): string =>
  `${text.replace(/[^\P{Cc}\n\t]/gu, '')}\n`.replaceAll('\n', '\r\n');

/** VS Code derives a file's state from its lines', and would count the file as one more test. */
function record(run: TestRun, tree: TestTree, file: TestItem, report: Report): void {
  const { error, expectations, passed, warnings = [] } = report;
  const say = (text: string): void => run.appendOutput(forTerminal(text));
  say(`${passed ? 'ok    ' : 'FAILED'}  ${workspace.asRelativePath(file.uri!)}`);
  for (const warning of warnings) say(`        warning: ${warning}`);
  if (error) {
    say(`        ${error.message}`);
    // A fault may lie in a plugin.
    const where = error.file && error.line ? Uri.file(error.file) : file.uri!;
    for (const child of childrenOf(file)) run.skipped(child);
    return run.errored(file, messageAt(error.message, where, error.line, error.column));
  }
  // In a very long file, the run may have met lines that the search did not.
  const items = tree.setExpectations(
    file,
    expectations.map(({ expectation, line }) => ({ text: expectation, line })),
  );
  expectations.forEach(({ passed, message = '', line }, index) => {
    if (passed) return run.passed(items[index]);
    const reason = withoutPlace(message, file.uri!.fsPath);
    say(`        line ${line}: ${reason}`);
    run.failed(items[index], messageAt(reason, file.uri!, line));
  });
}

async function judge(run: TestRun, tree: TestTree, file: TestItem): Promise<void> {
  for (const item of childrenOf(file)) run.started(item);
  const aborter = new AbortController();
  const listener = run.token.onCancellationRequested(() => aborter.abort());
  const offers = workspacePlugins(file.uri).flatMap((plugin) => ['--offer', plugin]);
  const { stdout, stderr } = await runMisspec(
    ['test', '--json', ...offers, file.uri!.fsPath],
    aborter.signal,
  );
  listener.dispose();
  if (run.token.isCancellationRequested) return;
  const { report, printed } = readReport(stdout, stderr);
  if (printed.length > 0) run.appendOutput(forTerminal(printed.join('\n')));
  record(run, tree, file, report);
}

/** A process for each file, so that a plugin which crashes spoils only one. */
export async function runTests(run: TestRun, tree: TestTree, files: readonly TestItem[]): Promise<void> {
  const waiting = [...files];
  async function work(): Promise<void> {
    while (waiting.length > 0 && !run.token.isCancellationRequested) await judge(run, tree, waiting.shift()!);
  }
  await Promise.all(Array.from({ length: PROCESSES }, work));
}

/** Whether the test has an outcome: the session ran to its end, or could not start. */
async function debugFile(run: TestRun, { uri }: TestItem): Promise<boolean> {
  const program = uri!.fsPath;
  let hasExited = false;
  let finish: () => void;
  const ended = new Promise<void>((resolve) => (finish = resolve));
  const listeners = [
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker(session) {
        if (session.configuration.origin !== 'test' || session.configuration.program !== program)
          return undefined;
        listeners.push(
          run.token.onCancellationRequested(() => debug.stopDebugging(session)),
          debug.onDidTerminateDebugSession(({ id }) => id === session.id && finish()),
        );
        return {
          onDidSendMessage: ({ event }: DebugProtocol.Event) => void (hasExited ||= event === 'exited'),
        };
      },
    }),
  ];
  try {
    const configuration = {
      type: DEBUG_TYPE,
      request: 'launch',
      name: basename(program),
      program,
      origin: 'test',
    };
    if (!(await debug.startDebugging(workspace.getWorkspaceFolder(uri!), configuration, { testRun: run })))
      return true;
    await ended;
    return hasExited;
  } finally {
    for (const listener of listeners) listener.dispose();
  }
}

/** A run is repeatable, so a plain one gives the verdicts of a session. To stop a session early ends them all. */
export async function debugTests(run: TestRun, tree: TestTree, files: readonly TestItem[]): Promise<void> {
  for (const file of files) {
    if (run.token.isCancellationRequested || !(await debugFile(run, file))) return;
    await judge(run, tree, file);
  }
}
