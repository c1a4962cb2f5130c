import { setTimeout } from 'node:timers/promises';
import type { TextDocument } from 'vscode';

const PAUSES_MILLISECONDS = [0, 100, 400, 1500];

/** Whether the file holds what the editor shows. A save that meets an auto-save reports a failure, so it is tried again. */
export async function save(document: Pick<TextDocument, 'isDirty' | 'save'>): Promise<boolean> {
  for (const pause of PAUSES_MILLISECONDS) {
    if (pause > 0) await setTimeout(pause);
    if (!document.isDirty || (await document.save())) return true;
  }
  return false;
}
