/** A source file stands for the executable of the same name beside it. */
import { existsSync } from 'node:fs';
import { type Disposable, commands, window, workspace } from 'vscode';

const SOURCE = /\.(?:c|cc|cpp|cxx|rs|s)$/i;

/** Where the executable of a source would be; none for any other file. */
export const programFor = (path: string): string | undefined =>
  SOURCE.test(path) ? path.replace(SOURCE, '.elf') : undefined;

/** Misspec does not claim these languages, or F5 would ask about it in every C file. A key binding reads this instead. */
export function watchForProgramBeside(): Disposable[] {
  function update(): void {
    const uri = window.activeTextEditor?.document.uri;
    const program = uri?.scheme === 'file' ? programFor(uri.fsPath) : undefined;
    void commands.executeCommand(
      'setContext',
      'misspec.hasProgramBeside',
      program !== undefined && existsSync(program),
    );
  }
  const watcher = workspace.createFileSystemWatcher('**/*.elf', false, true, false);
  update();
  return [
    window.onDidChangeActiveTextEditor(update),
    watcher.onDidCreate(update),
    watcher.onDidDelete(update),
    watcher,
  ];
}
