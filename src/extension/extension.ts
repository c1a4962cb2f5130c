import type { ExtensionContext } from 'vscode';
import { registerCommands } from './commands/commands';
import { registerAnnotations } from './editor/annotations';
import { adoptUnclaimedAssembly } from './editor/assembly-language';
import { registerHeat } from './editor/heat';
import { registerHovers } from './editor/hovers';
import { registerLanguageClient } from './language-client';
import { registerLaunch } from './launch/launch';
import { Chosen } from './machine/chosen';
import { registerMachines } from './machine/machines';
import { PageDocuments } from './pages/page-documents';
import { registerPageNavigation } from './pages/page-navigation';
import { registerTraceEditor } from './preview/trace-editor';
import { TraceReaders } from './reader/trace-readers';
import { registerReportEditor } from './report/report-editor';
import { Stops } from './session/stops';
import { keepTopFrameFocused } from './session/top-frame';
import { registerTestExplorer } from './testing/test-explorer';
import { registerLivePanels } from './timeline/live-panels';
import { registerLogEditor } from './timeline/log-editor';
import { registerViews } from './views/views';

export function activate(context: ExtensionContext): void {
  const stops = new Stops();
  const readers = new TraceReaders();
  const pages = new PageDocuments(stops, readers);
  const chosen = new Chosen(context.workspaceState);
  context.subscriptions.push(
    stops,
    readers,
    pages,
    chosen,
    keepTopFrameFocused(),
    adoptUnclaimedAssembly(),
    ...registerLaunch(chosen),
    ...registerMachines(chosen),
    ...registerTestExplorer(),
    ...registerViews(stops),
    ...registerAnnotations(stops),
    ...registerHovers(stops),
    ...registerHeat(stops),
    ...registerCommands(context, stops),
    ...registerPageNavigation(pages),
    ...registerTraceEditor(context.extensionUri, readers, pages),
    ...registerLivePanels(context.extensionUri, stops),
    ...registerLogEditor(context.extensionUri),
    ...registerReportEditor(context.extensionUri),
    ...registerLanguageClient(),
  );
}
