import type { ViewId, ViewVariable } from '../../adapter/protocol';
import type { Stop } from '../session/stop';

export interface Row {
  /** The keys from the root down, which name the row from one stop to the next. */
  readonly path: string;
  readonly parent?: Row;
  readonly threadId: number;
  readonly variable: ViewVariable;
  /** New at this stop, or with another value than at the last. */
  readonly isChanged: boolean;
  readonly isNew: boolean;
}

/** The values of a row's children by key, for each row whose children are known. */
type Listings = Map<string, Map<string, string>>;

const ROOT = '';

/** The rows of one view at one stop, fetched as they are opened and compared with those of the stop before. */
export class Scene {
  private readonly fetched = new Map<string, Promise<Row[]>>();
  private readonly listings: Listings = new Map();
  private readonly earlier: Listings;

  constructor(
    readonly view: ViewId,
    readonly stop: Pick<Stop, 'ask' | 'threadId'>,
    last?: Scene,
  ) {
    // A stop that was over before anything of it was seen is no base for a comparison.
    this.earlier = (last?.listings.size ? last.listings : last?.earlier) ?? (new Map() as Listings);
  }

  children(parent?: Row): Promise<Row[]> {
    const path = parent?.path ?? ROOT;
    const rows = this.fetched.get(path) ?? this.fetch(parent);
    this.fetched.set(path, rows);
    return rows;
  }

  /** Fetches every row that starts open, so that the next stop can be compared even if the view is hidden now. */
  async fetchOpenRows(parent?: Row): Promise<void> {
    const open = (await this.children(parent)).filter(({ variable }) => variable.misspec.expanded);
    await Promise.all(open.map((row) => this.fetchOpenRows(row)));
  }

  /** A tree may ask for the children of a row of an earlier stop, whose reference now names something else. */
  private async referenceOf(row: Row | undefined): Promise<number | undefined> {
    if (!row) return (await this.stop.ask('misspec/view', { view: this.view }))?.variablesReference;
    return (await this.children(row.parent)).find(({ path }) => path === row.path)?.variable
      .variablesReference;
  }

  private async fetch(parent: Row | undefined): Promise<Row[]> {
    const variablesReference = await this.referenceOf(parent);
    const reply = variablesReference ? await this.stop.ask('variables', { variablesReference }) : undefined;
    if (!reply) return [];
    const above = parent?.path ?? ROOT;
    this.listings.set(above, new Map(reply.variables.map(({ misspec, value }) => [misspec.key, value])));
    const before = this.earlier.get(above);
    return reply.variables.map((variable) => {
      const { key } = variable.misspec;
      const path = `${above}/${encodeURIComponent(key)}`;
      const isNew = before !== undefined && !before.has(key);
      if (variable.variablesReference === 0) this.listings.set(path, new Map());
      // A row that was not there had no children either.
      if (isNew) this.earlier.set(path, new Map());
      return {
        path,
        parent,
        threadId: this.stop.threadId,
        variable,
        isNew,
        isChanged: before !== undefined && before.get(key) !== variable.value,
      };
    });
  }
}
