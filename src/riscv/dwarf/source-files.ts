/** Pairs the paths that a build recorded with files on this machine. */
import { realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute as isAbsoluteHere, posix, resolve } from 'node:path';
import { isAbsolute, normalise } from './line-header';

/** From a folder of the build to a folder here. */
export type PathMap = Readonly<Record<string, string>>;

const partsOf = (path: string): string[] =>
  normalise(path)
    .split('/')
    .filter((part) => part !== '' && part !== '.');

/** How many names two paths share at their ends. */
function sharedSuffix(a: string, b: string): number {
  const [left, right] = [partsOf(a).reverse(), partsOf(b).reverse()];
  const difference = left.findIndex((part, index) => part !== right[index]);
  return difference < 0 ? left.length : difference;
}

/** The same for every spelling of a regular file's path; nothing if there is no such file. */
function identityOf(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? realpathSync.native(path) : undefined;
  } catch {
    return undefined;
  }
}

interface Source {
  index: number;
  recorded: string;
  local?: string;
  identity?: string;
}

export class SourceFiles {
  private readonly sources: Source[];
  /** Sources of one name are looked for together, and only when one of them is asked for. */
  private readonly byName = new Map<string, Source[]>();
  private readonly searched = new Set<string>();
  private readonly folder: string;
  private readonly pathMap: [string, string][];

  constructor(recorded: readonly string[], elfPath: string, pathMap: PathMap) {
    this.sources = recorded.map((path, index) => ({ index, recorded: path }));
    for (const source of this.sources) {
      const name = posix.basename(source.recorded);
      this.byName.set(name, [...(this.byName.get(name) ?? []), source]);
    }
    this.folder = dirname(resolve(elfPath));
    this.pathMap = Object.entries(pathMap).sort(([a], [b]) => partsOf(b).length - partsOf(a).length);
  }

  localPath(index: number): string | undefined {
    this.named(this.sources[index].recorded);
    return this.sources[index].local;
  }

  /**
   * The sources that a client means by `path`: those found at that very file, or else the one with the longest
   * matching suffix. A source that was found elsewhere is another file, unless `path` is only a relative name.
   */
  matching(path: string): number[] {
    const namesakes = this.named(path);
    const isWhole = isAbsoluteHere(path);
    const identity = isWhole ? identityOf(path) : undefined;
    const same = namesakes.filter((source) => identity !== undefined && source.identity === identity);
    if (same.length > 0) return same.map(({ index }) => index);
    const nearest = nearestTo(
      path,
      namesakes.filter(({ local }) => !isWhole || local === undefined),
    );
    return nearest ? [nearest.index] : [];
  }

  /** Takes the client's word for where a source is that was not found. */
  adopt(index: number, path: string): void {
    const source = this.sources[index];
    if (source.local === undefined && isAbsoluteHere(path)) place(source, path);
  }

  private named(path: string): Source[] {
    const name = posix.basename(normalise(path));
    const namesakes = this.byName.get(name) ?? [];
    if (!this.searched.has(name)) this.search(namesakes);
    this.searched.add(name);
    return namesakes;
  }

  private search(namesakes: Source[]): void {
    for (const source of namesakes) this.statedPaths(source.recorded).some((path) => place(source, path));
    // A file beside the ELF goes to one source only: a library's util.c must not show as the program's.
    const claims = new Map<string, Source[]>();
    for (const source of namesakes.filter(({ local }) => local === undefined)) {
      const path = this.pathsBeside(source.recorded).find(identityOf);
      if (path !== undefined) claims.set(path, [...(claims.get(path) ?? []), source]);
    }
    for (const [path, claimants] of claims) {
      const identity = identityOf(path);
      if (!namesakes.some((source) => source.identity === identity)) place(nearestTo(path, claimants)!, path);
    }
  }

  private statedPaths(recorded: string): string[] {
    const parts = partsOf(recorded);
    const mapped = this.pathMap
      .filter(([from]) => isAbsolute(from) === isAbsolute(recorded))
      .filter(([from]) => partsOf(from).every((part, index) => part === parts[index]))
      .map(([from, to]) => resolve(to, ...parts.slice(partsOf(from).length)));
    return [...mapped, resolve(this.folder, recorded)];
  }

  /** Longest suffix first. */
  private pathsBeside(recorded: string): string[] {
    return partsOf(recorded).map((_, index, parts) => resolve(this.folder, ...parts.slice(index)));
  }
}

function place(source: Source, path: string): boolean {
  const identity = identityOf(path);
  if (identity !== undefined) Object.assign(source, { local: path, identity });
  return identity !== undefined;
}

/** Among equals the first, since a program's own objects are linked before its libraries. */
function nearestTo(path: string, sources: Source[]): Source | undefined {
  const shared = sources.map(({ recorded }) => sharedSuffix(recorded, path));
  return sources[shared.indexOf(Math.max(...shared))];
}
