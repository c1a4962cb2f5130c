import { basename, dirname, resolve } from 'node:path';
import {
  DebugAdapterExecutable,
  type DebugConfiguration,
  type Disposable,
  type Uri,
  type WorkspaceFolder,
  commands,
  debug,
  window,
  workspace,
} from 'vscode';
import type { LaunchArguments } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../names';
import { withOwnNode } from '../own-node';
import { workspacePlugins } from '../plugins/workspace-plugins';
import { activeResource, traceOf } from './active-trace';
import { programFor, watchForProgramBeside } from './program-beside';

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
    offer: [given.offer ?? [], workspacePlugins(folder?.uri)].flat(),
    pageUris: true,
  };
}

async function debugTrace(resource = activeResource()): Promise<void> {
  const trace = traceOf(resource);
  const configuration = configurationFor(resource);
  if (trace && configuration) await debug.startDebugging(workspace.getWorkspaceFolder(trace), configuration);
}

export function registerLaunch(): Disposable[] {
  return [
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
      resolveDebugConfiguration: (_folder, given) => withProgram(given),
      resolveDebugConfigurationWithSubstitutedVariables: withFullPaths,
    }),
    debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor() {
        const { command, args, options } = withOwnNode('misspec.js', 'dap');
        return new DebugAdapterExecutable(command, args, options);
      },
    }),
    commands.registerCommand('misspec.debug', debugTrace),
    ...watchForProgramBeside(),
    commands.registerCommand('misspec.openDisassembly', () =>
      commands.executeCommand('debug.action.openDisassemblyView'),
    ),
  ];
}
