import { type Disposable, FunctionBreakpoint, commands, debug, window } from 'vscode';
import { hex } from '../../trace/words';
import { pcOfLine } from '../editor/line-pc';
import { LANGUAGE } from '../names';
import { askForText } from '../prompts';
import type { Row } from '../views/scene';

/** An extension can add function breakpoints, and no data breakpoints or filters. */
function breakOn(name: string, condition?: string): void {
  const same = debug.breakpoints.filter(
    (known) =>
      known instanceof FunctionBreakpoint &&
      known.functionName === name &&
      (known.condition || undefined) === condition,
  );
  window.setStatusBarMessage(
    `$(debug-breakpoint-function) Breaks on ${[name, condition].filter(Boolean).join(' if ')}`,
    5000,
  );
  if (same.some(({ enabled }) => enabled)) return;
  debug.removeBreakpoints(same);
  debug.addBreakpoints([new FunctionBreakpoint(name, true, condition)]);
}

function pcAtCursor(): string | undefined {
  const editor = window.activeTextEditor;
  if (editor?.document.languageId !== LANGUAGE) return undefined;
  const pc = pcOfLine(editor.document.getText().split(/\r?\n/), editor.selection.active.line + 1);
  return pc === undefined ? undefined : hex(pc);
}

async function breakOnPc(): Promise<void> {
  const answer = await askForText({
    title: 'Break on PC',
    prompt: 'Stops at every instance of the instruction at this address.',
    placeHolder: '0x1008',
    value: pcAtCursor(),
    validateInput: (text) =>
      /^\s*(0x)?[\da-f]{1,16}\s*$/i.test(text)
        ? undefined
        : 'Type an address in hexadecimal, such as 0x1008.',
  });
  if (answer) breakOn(hex(BigInt(answer.trim().replace(/^(0x)?/i, '0x'))));
}

function breakOnChange({ variable: { misspec } }: Row): void {
  if (misspec.entry) breakOn(misspec.entry);
}

/** While the filter of its kind is on, every other event of that kind stops too. */
function breakOnHotspot({ variable: { misspec } }: Row): void {
  if (misspec.hotspot) breakOn(misspec.hotspot.name, misspec.hotspot.condition);
}

export const registerBreakOn = (): Disposable[] => [
  commands.registerCommand('misspec.breakOnPc', breakOnPc),
  commands.registerCommand('misspec.breakOnChange', breakOnChange),
  commands.registerCommand('misspec.breakOnHotspot', breakOnHotspot),
];
