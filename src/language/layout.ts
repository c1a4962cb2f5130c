/** The formatter. It changes nothing but spaces, and only within lines. */
import { readLine } from './read-line';
import { withPlainSpaces } from './text-lines';
import { type Token, endOfCode, tokenize } from './tokens';

const INDENT = '  ';
const KEYWORD_WIDTH = 8;
const COLUMN_GAP = 2;
/** No paragraph crosses a multiple of this many lines, so a range of a long trace is laid out without the rest. */
const SECTION_LINES = 1000;
const MAY_CHANGE_DEPTH = /[{}]|repeat|wrong/i;

interface Row {
  line: number;
  /** Only a line that is one instruction has columns. */
  columns?: { label: string; pc: string };
  code: string;
  comment: string;
}

function gapBetween(left: Token, right: Token, beforeLeft: Token | undefined): string {
  if ([left, right].some(({ role }) => role === 'separator' || role === 'open' || role === 'close'))
    return ' ';
  if (left.text === ',' || left.role === 'operation' || left.role === 'keyword') return ' ';
  if (beforeLeft?.role === 'label' || right.role === 'keyword') return ' ';
  if (left.role === 'key' || right.role === 'value') return '';
  if (['[', '('].includes(left.text) || [']', ')', ','].includes(right.text)) return '';
  const isSize = left.text + right.text === ']:' || `${beforeLeft?.text}${left.text}` === ']:';
  return left.end === right.start || (isSize && left.statement !== 'expect') ? '' : ' ';
}

const joined = (tokens: readonly Token[]): string =>
  tokens
    .map((token, at) => (at ? gapBetween(tokens[at - 1], token, tokens[at - 2]) : '') + token.text)
    .join('');

function rowOf(line: number, tokens: readonly Token[], comment: string): Row {
  const at = tokens.findIndex(({ role }) => role === 'operation');
  if (at < 0 || tokens.some(({ role }) => role === 'open' || role === 'close'))
    return { line, code: joined(tokens), comment };
  const lastLabel = tokens.findLastIndex(({ role }) => role === 'label');
  const afterLabels = lastLabel < 0 ? 0 : lastLabel + 2;
  return {
    line,
    columns: { label: joined(tokens.slice(0, afterLabels)), pc: joined(tokens.slice(afterLabels, at)) },
    code: (tokens[at].text.padEnd(KEYWORD_WIDTH) + joined(tokens.slice(at + 1))).trimEnd(),
    comment,
  };
}

/** Lines of one block with no blank line between them. They share their columns. */
class Paragraph {
  private readonly rows: Row[] = [];
  private readonly widths = { label: 0, pc: 0, commentedColumns: 0, commentedOther: 0 };
  private hasLabelAndPc = false;

  constructor(readonly depth: number) {}

  add(row: Row): void {
    const { widths } = this;
    const { columns, code, comment } = row;
    this.rows.push(row);
    const commented = columns ? 'commentedColumns' : 'commentedOther';
    if (comment) widths[commented] = Math.max(widths[commented], code.length);
    if (!columns) return;
    widths.label = Math.max(widths.label, columns.label.length);
    widths.pc = Math.max(widths.pc, columns.pc.length);
    this.hasLabelAndPc ||= columns.label !== '' && columns.pc !== '';
  }

  *lines(): Generator<[line: number, text: string]> {
    const { widths, hasLabelAndPc } = this;
    const labelWidth = hasLabelAndPc ? widths.label + 1 : 0;
    const widest = hasLabelAndPc ? labelWidth + widths.pc : Math.max(widths.label, widths.pc);
    const gutter = widest && widest + COLUMN_GAP;
    const commentAt = Math.max(
      widths.commentedColumns && gutter + widths.commentedColumns,
      widths.commentedOther,
    );
    for (const { line, columns, code, comment } of this.rows) {
      const text = (columns ? (columns.label.padEnd(labelWidth) + columns.pc).padEnd(gutter) : '') + code;
      yield [
        line,
        INDENT.repeat(this.depth) + (text && comment ? text.padEnd(commentAt + COLUMN_GAP) : text) + comment,
      ];
    }
  }
}

/**
 * Gives the formatted text of each line from `first` to `last` that the parser accepts; lines count from 0.
 * It also yields nothing for each line that it reads, so that the caller can take a break.
 */
export function* layOut(
  lines: Iterable<string>,
  first = 0,
  last = Infinity,
): Generator<[line: number, text: string] | undefined> {
  let paragraph = new Paragraph(0);
  let depth = 0;
  let line = -1;
  function* finished(): Generator<[number, string] | undefined> {
    if (line < first) return;
    for (const entry of paragraph.lines()) yield entry[0] >= first && entry[0] <= last ? entry : undefined;
  }
  for (const written of lines) {
    line++;
    const isBeforeSection = line < first - (first % SECTION_LINES);
    if (isBeforeSection && !MAY_CHANGE_DEPTH.test(written)) {
      yield;
      continue;
    }
    const text = withPlainSpaces(written);
    const tokens = tokenize(text);
    const comment = written.slice(endOfCode(text)).trimEnd();
    let indent = depth;
    let isLeading = true;
    for (const { role } of tokens) {
      if (role === 'open') depth++;
      else if (role === 'close') depth = Math.max(0, depth - 1);
      isLeading &&= role === 'close';
      if (isLeading) indent = depth;
    }
    const isBlank = tokens.length === 0 && comment === '';
    if (isBlank || indent !== paragraph.depth || line % SECTION_LINES === 0) {
      yield* finished();
      if (line > last) return;
      paragraph = new Paragraph(indent);
    }
    if (!isBlank && !isBeforeSection && !readLine(text).error) paragraph.add(rowOf(line, tokens, comment));
    yield isBlank && line >= first ? [line, ''] : undefined;
  }
  yield* finished();
}
