import { TabInputCustom, TabInputText, type Uri, window } from 'vscode';
import { pageAt } from '../pages/page-uri';

/** Read from the tab, because a binary or very large file has no text editor that an extension can see. */
export function activeResource(): Uri | undefined {
  const input = window.tabGroups.activeTabGroup.activeTab?.input;
  if (input instanceof TabInputText || input instanceof TabInputCustom) return input.uri;
  return window.activeTextEditor?.document.uri;
}

/** The file behind a document: a page stands for its whole trace. */
export function traceOf(resource: Uri | undefined): Uri | undefined {
  if (!resource) return undefined;
  return resource.scheme === 'file' ? resource : pageAt(resource)?.trace;
}
