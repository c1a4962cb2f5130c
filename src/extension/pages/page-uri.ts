import { Uri } from 'vscode';
import { PAGE_SCHEME, pagePath, parsePagePath } from '../../adapter/protocol';

export interface PageAddress {
  trace: Uri;
  /** From 0. */
  page: number;
}

export const pageUri = (input: Uri, pageName: string): Uri =>
  input.with({ scheme: PAGE_SCHEME, path: pagePath(input.path, pageName) });

export function pageAt(uri: Uri): PageAddress | undefined {
  const parsed = uri.scheme === PAGE_SCHEME ? parsePagePath(uri.path) : undefined;
  return parsed && { trace: uri.with({ scheme: 'file', path: parsed.inputPath }), page: parsed.page };
}
