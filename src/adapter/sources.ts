import { basename, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Code } from '../debugger/code/code';
import type { Document, Site } from '../debugger/site';
import type { LaunchSettings } from './launch-settings';
import { PAGE_SCHEME, type SourceLine, pagePath, parsePagePath } from './protocol';

/** A page known by its reference names no file: it is the running input's. */
export function documentOf({ path = '', sourceReference }: DebugProtocol.Source): Document {
  if (sourceReference) return { page: sourceReference - 1 };
  const paged = path.startsWith(`${PAGE_SCHEME}:`)
    ? parsePagePath(path.slice(PAGE_SCHEME.length + 1))
    : undefined;
  if (paged) {
    const url = `file:${paged.inputPath.startsWith('//') ? '' : '//'}${paged.inputPath}`;
    return { file: fileURLToPath(url), page: paged.page };
  }
  return { file: resolve(path.startsWith('file:') ? fileURLToPath(path) : path) };
}

/** Translates between the debugger's sites and the client's sources and lines. */
export class Sources {
  /** Of the client's lines and columns. */
  firstLine = 1;
  firstColumn = 1;
  wantsUris = false;
  launched?: Pick<LaunchSettings, 'program' | 'pageUris'> & { code: Code };

  toSite(source: DebugProtocol.Source, line: number): Site {
    return { ...documentOf(source), line: line + 1 - this.firstLine };
  }

  toClient(site: Site): SourceLine {
    return { source: this.sourceOf(site), line: this.toClientLine(site.line) };
  }

  toClientLine(line: number): number {
    return line - 1 + this.firstLine;
  }

  private sourceOf({ file, page }: Document): DebugProtocol.Source {
    const { program, pageUris, code } = this.launched!;
    const path = file ?? program;
    const url = pathToFileURL(path);
    if (page === undefined) return { name: basename(path), path: this.wantsUris ? url.href : path };
    const name = code.pageName(page);
    if (!pageUris) return { name, sourceReference: page + 1, origin: basename(program) };
    return { name, path: `${PAGE_SCHEME}:${url.host && `//${url.host}`}${pagePath(url.pathname, name)}` };
  }
}
