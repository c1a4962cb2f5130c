import { basename } from 'node:path';
import {
  type DebugSession,
  Disposable,
  EventEmitter,
  CancellationError,
  Uri,
  debug,
  window,
  workspace,
} from 'vscode';
import { PAGE_SCHEME } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../names';
import { notify, notifyOfError, withPatience } from '../notifications';
import type { TraceReaders } from '../reader/trace-readers';
import type { Stops } from '../session/stops';
import { type PageAddress, pageAt, pageUri } from './page-uri';

const runs = ({ type, configuration }: DebugSession, trace: Uri | undefined): boolean =>
  type === DEBUG_TYPE && Uri.file(String(configuration.program)).fsPath === trace?.fsPath;

const pastTheEnd = ({ trace, page }: PageAddress): string =>
  `${basename(trace.fsPath)} ends before page ${page + 1}.`;

/** The read-only `misspec:` documents, each a page of a trace as `.mtrace` text, or of a program's disassembly. */
export class PageDocuments implements Disposable {
  private readonly outdated = new EventEmitter<Uri>();
  private readonly subscriptions = Disposable.from(
    workspace.registerTextDocumentContentProvider(PAGE_SCHEME, {
      provideTextDocumentContent: (uri) => this.contentOf(uri),
      onDidChange: this.outdated.event,
    }),
    // The file may have been recorded anew since its open pages were read.
    debug.onDidStartDebugSession((session) => {
      for (const { uri } of workspace.textDocuments)
        if (runs(session, pageAt(uri)?.trace)) this.outdated.fire(uri);
    }),
    this.outdated,
  );

  constructor(
    private readonly stops: Stops,
    private readonly readers: TraceReaders,
  ) {}

  async show(address: PageAddress): Promise<void> {
    try {
      const { name, text } = await this.read(address);
      if (text === undefined) notify(pastTheEnd(address));
      else await window.showTextDocument(pageUri(address.trace, name));
    } catch (error) {
      if (!(error instanceof CancellationError)) notifyOfError((error as Error).message);
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async contentOf(uri: Uri): Promise<string> {
    const address = pageAt(uri);
    if (!address) throw new Error(`${uri.path} names no page of a trace.`);
    const { text } = await this.read(address);
    if (text === undefined) throw new Error(pastTheEnd(address));
    return text;
  }

  /** A stopped session has its own page at hand, where a reader would unpack everything before it. */
  private async read({ trace, page }: PageAddress): Promise<{ name: string; text?: string }> {
    const stop = this.stops.current;
    const reply = stop && runs(stop.session, trace) ? await stop.ask('misspec/page', { page }) : undefined;
    if (reply) return reply;
    const reading = this.readers.read(trace.fsPath, page);
    const title = `Reading ${basename(trace.fsPath)} up to page ${page + 1}`;
    return withPatience(reading, title, () => this.readers.interrupt(trace.fsPath));
  }
}
