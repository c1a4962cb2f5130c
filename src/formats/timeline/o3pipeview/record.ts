import { escapeCharacter, escapeText, unescapeText } from '../escapes';
import type { Phase } from '../model';

/** A record's lines, in order. Each stage lasts until the next that was reached. */
export const STAGES: readonly { readonly name: string; readonly phase: Phase }[] = [
  { name: 'fetch', phase: 'front end' },
  { name: 'decode', phase: 'front end' },
  { name: 'rename', phase: 'front end' },
  { name: 'dispatch', phase: 'wait' },
  { name: 'issue', phase: 'execute' },
  { name: 'complete', phase: 'done' },
  { name: 'retire', phase: 'done' },
];

export const RETIRE = STAGES.length - 1;
export const PREFIX = 'O3PipeView:';
/** What gem5's `o3-pipeview.py` assumes. */
export const TICKS_A_CYCLE = 1000;
/** The first line of the logs that Misspec writes. Other readers pass over it. */
export const OWN_HEADER = `Misspec: ${TICKS_A_CYCLE} ticks a cycle`;

/** `o3-pipeview.py` cuts a disassembly at its first colon, so Misspec writes a semicolon for it. */
export const writeDisassembly = (text: string): string =>
  escapeText(text).replaceAll(';', escapeCharacter).replaceAll(':', ';');

export const readDisassembly = (text: string): string => unescapeText(text.replaceAll(';', ':'));
