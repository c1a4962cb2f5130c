/** Edits that mend an error. Each follows from the error's message, so nothing is kept between requests. */
import { type CodeAction, CodeActionKind, type Diagnostic, type TextEdit } from 'vscode-languageserver/node';
import { withoutIcons } from '../adapter/protocol';
import type { Spot } from '../language/structure';
import { endOfCode, tokenize } from '../language/tokens';
import { REACH, type TraceDocument, rangeOf } from './document';

type Fix = [title: string, ...edits: TextEdit[]];

/** What is underlined, in a line with this `text`. */
interface Fault extends Spot {
  readonly document: TraceDocument;
  readonly text: string;
}

const replace = (spot: Spot, newText: string): TextEdit => ({ range: rangeOf(spot), newText });
const insert = (line: number, at: number, text: string): TextEdit =>
  replace({ line, start: at, end: at }, text);
const change = (spot: Spot | undefined, text: string): Fix[] =>
  spot ? [[`Change to "${text}"`, replace(spot, text)]] : [];
const indentOf = (text: string): string => /^\s*/.exec(text)![0];
const endBefore = ({ text, start }: Fault): number => text.slice(0, start).trimEnd().length;
const deleteLine = (line: number): TextEdit => ({
  range: { start: { line, character: 0 }, end: { line: line + 1, character: 0 } },
  newText: '',
});

/** An error may underline more than the word that it quotes. */
function find({ text, line, start, end }: Fault, word: string): Spot | undefined {
  const literal = word.replace(
    /\W/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const pattern = /\w/.test(word) ? `(?<!\\w)${literal}(?!\\w)` : literal;
  const at = text.slice(start, end).search(new RegExp(pattern, 'i'));
  return at < 0 ? undefined : { line, start: start + at, end: start + at + word.length };
}

function remove(fault: Fault): Fix[] {
  const { text, line, start, end } = fault;
  const word = text.slice(start, end);
  const edit = text.trim() === word ? deleteLine(line) : replace({ line, start: endBefore(fault), end }, '');
  return [[`Remove "${word}"`, edit]];
}

/** The body is taken to be the lines indented deeper than the first, or else those up to a blank or `expect` line. */
function closeBlock({ document, line, text }: Fault): Fix[] {
  const indent = indentOf(text);
  const isDeeper = (other: string): boolean => indentOf(other).length > indent.length;
  let last = line;
  let isIndented: boolean | undefined;
  for (let at = line + 1; at < Math.min(document.lineCount, line + REACH); at++) {
    const next = document.line(at);
    if (next.trim() === '' && isIndented !== false) continue;
    isIndented ??= isDeeper(next);
    if (isIndented ? !isDeeper(next) : /^\s*(?:expect\b|$)/i.test(next)) break;
    last = at;
  }
  const isOneLine = tokenize(text).at(-1)?.role !== 'open' && !isIndented;
  if (isOneLine)
    return [['Add the closing "}"', insert(line, text.slice(0, endOfCode(text)).trimEnd().length, ' }')]];
  if (last === line + REACH - 1) last = document.lineCount - 1;
  return [['Add the closing "}"', insert(last, document.line(last).length, `${document.lineEnd}${indent}}`)]];
}

function openBlock(fault: Fault): Fix[] {
  const { document, line } = fault;
  const brace = insert(line, endBefore(fault), ' {');
  if (document.line(line + 1).trim() !== '{') return [['Add "{"', brace]];
  return [['Move the "{" up', brace, deleteLine(line + 1)]];
}

function moveUp({ document, line, text }: Fault): Fix[] {
  let first = 0;
  const isPreamble = (other: string): boolean => /^\s*(?:#|$|(?:use|set|memory|table)\s)/i.test(other);
  for (let at = 0; at < Math.min(line, REACH) && isPreamble(document.line(at)); at++)
    if (/^\s*[^\s#]/.test(document.line(at))) first = at + 1;
  if (!isPreamble(text) || /[{}]/.test(text.slice(0, endOfCode(text)))) return [];
  const moved = document.writtenLine(line).trim() + document.lineEnd;
  const column = Number(document.writtenLine(first).startsWith('\ufeff'));
  return [['Move it before the first instruction', insert(first, column, moved), deleteLine(line)]];
}

const REMEDIES: [RegExp, (fault: Fault, ...found: string[]) => Fix[]][] = [
  [
    /"([^"]+)".*; did you mean (.+)\?/,
    (fault, word, meant) =>
      [...meant.matchAll(/"([^"]+)"/g)].flatMap(([, one]) => change(find(fault, word), one)),
  ],
  [
    /must be (?:one of (.+)|true or false), not "(.+)"$/,
    ({ line, end }, choices = 'true, false', value) =>
      choices.split(', ').flatMap((choice) => change({ line, start: end - value.length, end }, choice)),
  ],
  [
    /"(\w+?)h?".*; hexadecimal starts with 0x/i,
    (fault, digits) => {
      const line = { ...fault, end: fault.text.length };
      return change(find(line, digits) ?? find(line, `${digits}h`), `0x${digits}`);
    },
  ],
  [
    /^text goes in straight quotes/,
    (fault) => [
      ['Straighten the quotes', replace(fault, `"${fault.text.slice(fault.start + 1, fault.end - 1)}"`)],
    ],
  ],
  [/^this block has no closing/, closeBlock],
  [/^expected "\{".*found the end of the line/, openBlock],
  [
    /^this "\}" closes no block|is given twice$(?<!(?:latency|length)" is given twice)|^only a .* can "/,
    remove,
  ],
  [/must come before the first instruction$/, moveUp],
  [/^expected "\]"/, (fault) => [['Add "]"', insert(fault.line, endBefore(fault), ']')]]],
  [
    /^expected "taken" or "not taken"/,
    (fault) =>
      ['taken', 'not taken'].map((words) => [
        `Add "${words}"`,
        insert(fault.line, endBefore(fault), ` ${words}`),
      ]),
  ],
  [/^(?:the arrow is written|a comment starts with|digits are grouped with) "(.+?)"/, change],
  [
    /^a label takes no space/,
    ({ line, end, text }) => [
      ['Remove the space', replace({ line, start: end, end: text.indexOf(':', end) }, '')],
    ],
  ],
];

export function quickFixesFor(document: TraceDocument, diagnostic: Diagnostic): CodeAction[] {
  const { source, message, range } = diagnostic;
  if (source !== 'misspec' || typeof message !== 'string') return [];
  const { line, character: start } = range.start;
  const fault = { document, line, start, end: range.end.character, text: document.line(line) };
  const fixes = REMEDIES.flatMap(([pattern, remedy]) => {
    const match = pattern.exec(message);
    return match ? remedy(fault, ...match.slice(1)) : [];
  });
  return fixes.map(([title, ...edits]) => ({
    title: withoutIcons(title),
    kind: CodeActionKind.QuickFix,
    diagnostics: [diagnostic],
    isPreferred: fixes.length === 1,
    edit: { changes: { [document.uri]: edits } },
  }));
}
