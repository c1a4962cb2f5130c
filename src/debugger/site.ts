/** The input's own file, unless a source `file` or one of the input's generated `page`s is named. */
export interface Document {
  readonly file?: string;
  readonly page?: number;
}

/** A line that an editor can show. */
export interface Site extends Document {
  readonly line: number;
}

export const siteKey = ({ file, page, line }: Site): string => `${file}:${page}:${line}`;

export const isSameSite = (one: Site | undefined, other: Site | undefined): boolean =>
  one?.line === other?.line && one?.page === other?.page && one?.file === other?.file;
