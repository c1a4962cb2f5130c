/** Translates between documents and the adapter's sources. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Uri } from 'vscode';
import { PAGE_SCHEME } from '../../adapter/protocol';

export const sourceOf = (uri: Uri): DebugProtocol.Source => ({
  path: uri.scheme === 'file' ? uri.fsPath : uri.toString(),
});

export const uriOf = ({ path = '' }: DebugProtocol.Source): Uri =>
  path.startsWith(`${PAGE_SCHEME}:`) ? Uri.parse(path) : Uri.file(path);
