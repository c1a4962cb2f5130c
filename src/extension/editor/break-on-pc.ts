import { type Disposable, FunctionBreakpoint, commands, debug, window } from 'vscode';
import { hex } from '../../trace/words';
import { LANGUAGE } from '../names';
import { pcOfLine } from './line-pc';

function pcAtCursor(): string | undefined {
  const editor = window.activeTextEditor;
  if (editor?.document.languageId !== LANGUAGE) return undefined;
  const pc = pcOfLine(editor.document.getText().split(/\r?\n/), editor.selection.active.line + 1);
  return pc === undefined ? undefined : hex(pc);
}

async function breakOnPc(): Promise<void> {
  const answer = await window.showInputBox({
    title: 'Break on PC',
    prompt: 'Stops at every instance of the instruction at this address.',
    placeHolder: '0x1008',
    value: pcAtCursor(),
    validateInput: (text) =>
      /^\s*(0x)?[\da-f]{1,16}\s*$/i.test(text)
        ? undefined
        : 'Type an address in hexadecimal, such as 0x1008.',
  });
  if (!answer) return;
  const name = hex(BigInt(answer.trim().replace(/^(0x)?/i, '0x')));
  const same = debug.breakpoints.filter(
    (known) => known instanceof FunctionBreakpoint && known.functionName === name,
  );
  if (same.some(({ enabled }) => enabled)) return;
  debug.removeBreakpoints(same);
  debug.addBreakpoints([new FunctionBreakpoint(name)]);
}

export const registerBreakOnPc = (): Disposable[] => [
  commands.registerCommand('misspec.breakOnPc', breakOnPc),
];
