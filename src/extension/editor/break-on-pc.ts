import { type Disposable, FunctionBreakpoint, commands, debug, window } from 'vscode';
import { statedPc } from './line-pc';

async function breakOnPc(): Promise<void> {
  const editor = window.activeTextEditor;
  const answer = await window.showInputBox({
    title: 'Break on PC',
    prompt: 'Stops at every instance of the instruction at this address.',
    placeHolder: '0x1008',
    value: editor && statedPc(editor.document.lineAt(editor.selection.active).text),
    validateInput: (text) =>
      /^\s*(0x)?[\da-f]{1,16}\s*$/i.test(text)
        ? undefined
        : 'Type an address in hexadecimal, such as 0x1008.',
  });
  if (!answer) return;
  const name = `0x${BigInt(answer.trim().replace(/^(0x)?/i, '0x')).toString(16)}`;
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
