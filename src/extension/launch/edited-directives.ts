import { Position, type Uri, workspace } from 'vscode';
import { type Directives, LONGEST_READ_WHOLE, directivesIn, directivesOfFile } from './trace-directives';

/** As the editor shows the trace, unsaved edits included, unless it is very long. */
export async function directivesAsEdited(trace: Uri): Promise<Directives> {
  const document = workspace.textDocuments.find(({ uri }) => uri.toString() === trace.toString());
  return document?.isDirty && document.offsetAt(new Position(document.lineCount, 0)) <= LONGEST_READ_WHOLE
    ? directivesIn(document.getText(), trace.fsPath)
    : directivesOfFile(trace.fsPath);
}
