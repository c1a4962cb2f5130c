import type { EventKind, TimelineRow } from '../../formats/timeline/model';
import type { RemoteSource } from '../messages';
import { type Direction, type Matcher, parseQuery, search } from '../model/search';
import type { Viewer } from '../model/viewer';
import { grouped } from '../model/wording';
import { part } from './elements';
import { hideNotice, showNotice, showProgress } from './notices';

/** The search box, and the search that is under way. */
export class Finder {
  private readonly box = part<HTMLInputElement>('query');
  private running: AbortController | undefined;

  constructor(
    private readonly viewer: Viewer,
    private readonly source: RemoteSource,
    redraw: () => void,
  ) {
    this.box.addEventListener('input', () => {
      const query = parseQuery(this.box.value);
      viewer.matches = query && 'matches' in query ? query.matches : undefined;
      this.cancel();
      redraw();
    });
    this.box.addEventListener('keydown', ({ key, shiftKey, isComposing }) => {
      if (key === 'Enter' && !isComposing) this.findQuery(shiftKey ? -1 : 1);
      if (key === 'Escape' && !this.cancel()) part('diagram').focus();
    });
    part('next').addEventListener('click', () => this.findQuery(1));
    part('previous').addEventListener('click', () => this.findQuery(-1));
  }

  focus(): void {
    this.box.focus();
    this.box.select();
  }

  /** Tells whether there was a search to cancel. */
  cancel(): boolean {
    if (!this.running) return false;
    this.running.abort();
    this.running = undefined;
    hideNotice();
    return true;
  }

  /** Of one kind, or of any. */
  findEvent(direction: Direction, kind?: EventKind): void {
    const cycleOf = ({ events }: TimelineRow): number | undefined =>
      events.find((event) => !kind || event.kind === kind)?.cycle;
    void this.find(kind ?? 'event', (row) => cycleOf(row) !== undefined, direction, cycleOf);
  }

  private findQuery(direction: Direction): void {
    const { viewer } = this;
    const query = parseQuery(this.box.value);
    if (!query) return this.focus();
    if ('matches' in query) return void this.find('match', query.matches, direction);
    const { cycle, rows } = viewer.end;
    if ('cycle' in query && query.cycle > cycle) showNotice(`The last cycle so far is ${grouped(cycle)}.`);
    if ('row' in query && query.row >= rows) showNotice(`There are only ${grouped(rows)} rows, from row 0.`);
    if ('cycle' in query) viewer.seek(query.cycle);
    else viewer.select(query);
    part('diagram').focus();
  }

  private async find(
    noun: string,
    matches: Matcher,
    direction: Direction,
    cycleOf?: (row: TimelineRow) => number | undefined,
  ): Promise<void> {
    const { viewer } = this;
    const { camera, selection, tiles } = viewer;
    const total = viewer.end.rows;
    const isSelected = selection && selection.row + 1 > camera.top && selection.row < camera.bottom;
    const edge = direction > 0 ? Math.ceil(camera.top) : Math.min(Math.floor(camera.bottom), total) - 1;
    this.cancel();
    hideNotice();
    const { signal } = (this.running = new AbortController());
    const outcome = await search({
      matches,
      direction,
      total,
      from: isSelected ? selection.row + direction : edge,
      read: async (first, count) => tiles.current(first, count) ?? this.source.rows(first, count),
      isCancelled: () => signal.aborted,
      onProgress: (rows) =>
        showProgress(`Searched ${grouped(rows)} of ${grouped(total)} rows…`, () => this.cancel()),
    }).catch((error: Error) => error);
    if (outcome === 'cancelled' || signal.aborted) return;
    this.cancel();
    if (outcome instanceof Error) showNotice(outcome.message);
    else if (outcome === 'none') showNotice(`No ${noun} in ${grouped(total)} rows.`);
    else if (outcome === 'refused') showNotice('The search can go on only while the machine is stopped.');
    else {
      viewer.select({ row: outcome.row.row, cycle: cycleOf?.(outcome.row) });
      if (outcome.wrapped) showNotice(`The search went on from the ${direction > 0 ? 'start' : 'end'}.`);
    }
  }
}
