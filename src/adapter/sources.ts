import { realpathSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Site } from '../debugger/site';
import type { LaunchSettings } from './launch';
import { PAGE_SCHEME, type SourceLine, pagePath, parsePagePath } from './protocol';

/** A file, or one of the pages of a trace. A page known by its reference names no file: it is the running trace's. */
export interface Document {
  readonly file?: string;
  readonly page?: number;
}

/** One spelling for each file, whatever links or drive-letter case lead to it. */
function canonical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

export function documentOf({ path = '', sourceReference }: DebugProtocol.Source): Document {
  if (sourceReference) return { page: sourceReference - 1 };
  const paged = path.startsWith(`${PAGE_SCHEME}:`)
    ? parsePagePath(path.slice(PAGE_SCHEME.length + 1))
    : undefined;
  if (paged) {
    const url = `file:${paged.tracePath.startsWith('//') ? '' : '//'}${paged.tracePath}`;
    return { file: canonical(fileURLToPath(url)), page: paged.page };
  }
  return { file: canonical(path.startsWith('file:') ? fileURLToPath(path) : path) };
}

/** Translates between the debugger's sites and the client's sources and lines. */
export class Sources {
  /** Of the client's lines and columns. */
  firstLine = 1;
  firstColumn = 1;
  wantsUris = false;
  launched?: Pick<LaunchSettings, 'program' | 'pageUris'>;

  /** Before the launch, any document may turn out to be the trace. */
  isOfTrace({ file }: Document): boolean {
    return file === undefined || !this.launched || file === canonical(this.launched.program);
  }

  toSite({ page }: Document, line: number): Site {
    return { page, line: line + 1 - this.firstLine };
  }

  toClient({ page, line }: Site): SourceLine {
    return { source: this.sourceOf(page), line: this.toClientLine(line) };
  }

  toClientLine(line: number): number {
    return line - 1 + this.firstLine;
  }

  private sourceOf(page: number | undefined): DebugProtocol.Source {
    const { program, pageUris } = this.launched!;
    const url = pathToFileURL(program);
    if (page === undefined) return { name: basename(program), path: this.wantsUris ? url.href : program };
    const name = basename(pagePath('', page));
    if (!pageUris) return { name, sourceReference: page + 1, origin: basename(program) };
    return { name, path: `${PAGE_SCHEME}:${url.host && `//${url.host}`}${pagePath(url.pathname, page)}` };
  }
}
