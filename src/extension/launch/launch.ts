import { basename, dirname, resolve } from 'node:path';
import {
  DebugAdapterExecutable,
  type DebugConfiguration,
  type Disposable,
  Uri,
  type WorkspaceFolder,
  commands,
  debug,
  window,
  workspace,
} from 'vscode';
import type { LaunchArguments } from '../../adapter/protocol';
import type { Chosen } from '../machine/chosen';
import { DEBUG_TYPE } from '../names';
import { withOwnNode } from '../own-node';
import { activeResource, traceOf } from './active-trace';
import { programFor, watchForProgramBeside } from './program-beside';
import { save } from './save';

type Configuration = DebugConfiguration & Partial<LaunchArguments>;

function configurationFor(resource: Uri | undefined): Configuration | undefined {
  const file = traceOf(resource)?.fsPath;
  const program = file && (programFor(file) ?? file);
  if (program) return { type: DEBUG_TYPE, request: 'launch', name: basename(program), program };
  void window.showErrorMessage(
    resource ? 'Save the trace as a file, then debug it.' : 'Open a trace or a program, then debug it.',
  );
  return undefined;
}

/** With no launch.json, F5 hands over an empty configuration. */
function withProgram(given: Configuration): Configuration | undefined {
  if (given.program) return given;
  const active = configurationFor(activeResource());
  return active && { ...active, ...given, program: active.program };
}

function withFullPaths(folder: WorkspaceFolder | undefined, given: Configuration): Configuration {
  if (!workspace.isTrusted && [given.plugins ?? [], given.offer ?? []].flat().length > 0)
    throw new Error('A plugin is code, and runs only in a trusted workspace.');
  const active = activeResource();
  // On a page, `${file}` gives the page's path.
  const program = (given.program === active?.fsPath ? traceOf(active)?.fsPath : undefined) ?? given.program;
  // The adapter says what is wrong with a setting of another type.
  if (typeof program !== 'string' || typeof (given.cwd ?? '') !== 'string') return given;
  const cwd = resolve(folder?.uri.fsPath ?? dirname(program), given.cwd ?? '');
  return {
    // The Debug Console would take the panel from the views. Without debugging, its summary is all there is.
    internalConsoleOptions: given.noDebug ? 'openOnSessionStart' : 'neverOpen',
    ...given,
    cwd,
    program: resolve(cwd, programFor(program) ?? program),
    pageUris: true,
  };
}

/** The adapter reads the file, and VS Code itself saves only the active group's editors, or none. */
async function saved(resource: Uri): Promise<Uri | undefined> {
  const document = workspace.textDocuments.find(({ uri }) => uri.toString() === resource.toString());
  if (document?.isUntitled) return workspace.save(resource);
  if (!document || (await save(document))) return resource;
  void window.showErrorMessage('The file could not be saved, so it was not run.');
  return undefined;
}

/** A code lens gives its URI as text. */
export async function start(
  given: Uri | string | undefined,
  { noDebug = false, compare }: Pick<LaunchArguments, 'noDebug' | 'compare'>,
): Promise<void> {
  const shown = typeof given === 'string' ? Uri.parse(given) : (given ?? activeResource());
  const resource = shown && (await saved(shown));
  if (shown && !resource) return;
  const trace = traceOf(resource);
  const configuration = configurationFor(resource);
  if (!trace || !configuration) return;
  await debug.startDebugging(
    workspace.getWorkspaceFolder(trace),
    { ...configuration, noDebug, compare },
    { noDebug },
  );
}

export function registerLaunch(chosen: Chosen): Disposable[] {
  return [
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: (_folder, given) => withProgram(given),
      async resolveDebugConfigurationWithSubstitutedVariables(folder, given) {
        const configuration = withFullPaths(folder, chosen.applyTo(given, folder));
        // A console that opens only after a short run has ended would show an earlier session.
        if (given.noDebug && configuration.internalConsoleOptions === 'openOnSessionStart')
          await commands.executeCommand('workbench.panel.repl.view.focus', { preserveFocus: true });
        return configuration;
      },
    }),
    debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor() {
        const { command, args, options } = withOwnNode('misspec.js', 'dap');
        return new DebugAdapterExecutable(command, args, options);
      },
    }),
    commands.registerCommand('misspec.debug', (resource?: Uri | string) => start(resource, {})),
    commands.registerCommand('misspec.run', (resource?: Uri | string) => start(resource, { noDebug: true })),
    ...watchForProgramBeside(),
    commands.registerCommand('misspec.openDisassembly', () =>
      commands.executeCommand('debug.action.openDisassemblyView'),
    ),
  ];
}
