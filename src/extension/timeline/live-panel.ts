import {
  DebugStackFrame,
  Disposable,
  Range,
  type Uri,
  ViewColumn,
  type WebviewPanel,
  debug,
  window,
} from 'vscode';
import type { Answer, Command, Framing, Question } from '../../webview/messages';
import { DEBUG_TYPE } from '../names';
import { notify, notifyOfError } from '../notifications';
import { uriOf } from '../session/sources';
import type { Stop } from '../session/stop';
import type { Stops } from '../session/stops';
import { type Backend, TimelineView } from './timeline-view';

export interface Surroundings {
  readonly extension: Uri;
  readonly stops: Stops;
  runOf(stop: Stop): string;
  /** The user has scrolled or zoomed this machine's timeline. */
  onFraming(machine: number, framing: Framing): void;
}

/** The timeline of one machine of the active debug session. */
export class LivePanel implements Backend {
  readonly view: TimelineView;
  /** The one that the page shows. Its questions are put to no other, whose rows may be of another run. */
  private stop: Stop | undefined;
  private lastCycle = 0;
  /** VS Code gives the keyboard to the editor at a stop. After a travel from here it is taken back. */
  private isTravelling = false;
  private wanted: Framing | undefined;

  constructor(
    readonly panel: WebviewPanel,
    private readonly machine: number,
    private readonly around: Surroundings,
  ) {
    const { extension, stops } = around;
    this.view = new TimelineView(panel, extension, this);
    const subscriptions = Disposable.from(
      stops.onDidChange(() => this.follow()),
      panel.onDidChangeViewState(() => this.follow()),
      debug.onDidChangeActiveStackItem((item) => {
        if (!this.isTravelling || !(item instanceof DebugStackFrame) || !stops.current) return;
        this.isTravelling = false;
        if (panel.visible) panel.reveal();
      }),
    );
    panel.onDidDispose(() => void subscriptions.dispose());
    this.follow();
  }

  async answer(question: Question): Promise<Answer | undefined> {
    const { stop } = this;
    if ('cycle' in question) return (await stop?.ask('misspec/timelineRowAt', question))?.row;
    const rows = (await stop?.ask('misspec/timelineRows', question))?.rows;
    // An explanation runs ahead to find its event's cost, so the run can grow during a stop.
    if (rows?.some(({ endedAt = 0 }) => endedAt > this.lastCycle)) await this.show(stop!);
    return rows;
  }

  obey(command: Command): void {
    if (command.type === 'framing') return this.around.onFraming(this.machine, command.framing);
    const done = command.type === 'reveal' ? this.reveal(command.row) : this.travel(command);
    done.catch(({ message }: Error) => notifyOfError(message));
  }

  /** Shows the instruction that the other machine's timeline shows. One question at a time, and the last wish counts. */
  async frame(framing: Framing): Promise<void> {
    const isAsking = this.wanted !== undefined;
    this.wanted = framing;
    if (isAsking) return;
    try {
      for (let asked: Framing | undefined; asked !== this.wanted;) {
        asked = this.wanted;
        const reply = await this.stop?.ask('misspec/timelineRowAt', { instruction: asked.instruction });
        if (reply) this.view.frame(reply.row, asked);
      }
    } finally {
      this.wanted = undefined;
    }
  }

  private get latest(): Stop | undefined {
    return this.around.stops.all.at(this.machine);
  }

  private follow(): void {
    const stop = this.latest;
    if (!stop) this.showWhyNoStop();
    else if (stop !== this.stop && this.panel.visible) void this.show(stop);
  }

  private async show(stop: Stop): Promise<void> {
    try {
      const [overview, position] = await Promise.all([
        stop.ask('misspec/timelineOverview', {}),
        stop.ask('misspec/position', {}),
      ]);
      if (!overview || !position || stop !== this.latest) return;
      this.stop = stop;
      this.lastCycle = overview.samples.at(-1)!.cycle;
      const { cycle, rows } = position;
      this.panel.title = stop.name === undefined ? 'Timeline' : `Timeline: ${stop.name}`;
      const isLinked = stop.name !== undefined;
      this.view.showScene({ run: this.around.runOf(stop), overview, position: { cycle, rows }, isLinked });
    } catch (error) {
      this.view.showStatus({ state: 'failed', text: (error as Error).message });
    }
  }

  private showWhyNoStop(): void {
    const text = this.stop ? 'The session has ended.' : 'Open a trace or a program, and press F5.';
    if (debug.activeDebugSession?.type !== DEBUG_TYPE) this.view.showStatus({ state: 'idle', text });
    else this.view.showStatus({ state: 'busy', text: 'The machine is running.' });
    // Coming back to the same stop, from another session, must take the status away.
    if (!this.stop?.isOver) this.stop = undefined;
  }

  private async reveal(row: number): Promise<void> {
    const location = (await this.stop?.ask('misspec/timelineLine', { row }))?.location;
    if (!location) return;
    const uri = uriOf(location.source);
    const showing = window.visibleTextEditors.find(
      ({ document }) => document.uri.toString() === uri.toString(),
    );
    const other = window.tabGroups.all.find(({ viewColumn }) => viewColumn !== this.panel.viewColumn);
    await window.showTextDocument(uri, {
      viewColumn: showing?.viewColumn ?? other?.viewColumn ?? ViewColumn.Beside,
      selection: new Range(location.line - 1, 0, location.line - 1, 0),
      preserveFocus: true,
      preview: true,
    });
  }

  private async travel({ row, cycle }: { row: number; cycle?: number }): Promise<void> {
    if (!this.stop || this.stop.isOver) return notify('The machine can travel only while it is stopped.');
    this.isTravelling = true;
    // The columns before the first cycle can be clicked too.
    const destination = cycle === undefined ? { row } : { row, cycle: Math.max(0, cycle) };
    await this.stop.ask('misspec/goTo', destination).catch((error: unknown) => {
      this.isTravelling = false;
      throw error;
    });
  }
}
