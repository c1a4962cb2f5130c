import { InputError, type Place } from '../trace/input-error';
import { type Expression, type Scope, evaluate, namesIn } from './expression';
import { parseLeadingExpression } from './expression-syntax';
import { type Operand, type Quantity, checked, fits } from './operand';

const NO_NAMES: Scope = new Map();
const PLAIN_INTEGER = /(?:0x[\da-f]+|\d+)(?![\w.])/iy;
const OPERATOR_START = '+-*/%&|^<>=!?';
const UP_TO_COMMENT = /^(?:[^#"']|"[^"]*"|'[^']*'|["'])*/;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
/** Anything beyond ASCII counts as a letter, as it does in expressions. */
const isLetter = (code: number): boolean =>
  ((code | 32) >= 97 && (code | 32) <= 122) || code === 95 || code > 127;

function withoutComment(text: string): string {
  const hash = text.indexOf('#');
  if (hash < 0) return text;
  const code = text.slice(0, hash);
  return /["']/.test(code) ? UP_TO_COMMENT.exec(text)![0] : code;
}

/** A cursor over one line. It always rests on a token or at the end, never on a space. */
export class Scanner {
  /** The line without its comment. */
  readonly text: string;
  at = 0;
  /** The expressions met so far that use names, whose meaning the line alone cannot tell. */
  readonly formulas: Expression[] = [];

  constructor(
    text: string,
    readonly file: string,
    readonly line: number,
  ) {
    this.text = withoutComment(text);
    this.skip(0);
  }

  get atEnd(): boolean {
    return this.at >= this.text.length;
  }

  /** A closing brace ends a statement too. */
  get atStatementEnd(): boolean {
    return this.atEnd || this.sees('}');
  }

  get atDigit(): boolean {
    return !this.atEnd && isDigit(this.text.charCodeAt(this.at));
  }

  /** Moves over `length` characters and the spaces after them. */
  skip(length: number): void {
    const { text } = this;
    let at = this.at + length;
    while (at < text.length && (text.charCodeAt(at) === 32 || text.charCodeAt(at) === 9)) at++;
    this.at = at;
  }

  sees(symbol: string): boolean {
    return this.text.startsWith(symbol, this.at);
  }

  accept(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.skip(symbol.length);
    return true;
  }

  require(symbol: string, purpose: string): void {
    if (!this.accept(symbol)) this.expected(`"${symbol}" ${purpose}`);
  }

  /** The word at the cursor as written, or the empty string. */
  peekWord(): string {
    const { text, at } = this;
    if (at >= text.length || !isLetter(text.charCodeAt(at))) return '';
    let end = at + 1;
    while (end < text.length && (isLetter(text.charCodeAt(end)) || isDigit(text.charCodeAt(end)))) end++;
    return text.slice(at, end);
  }

  acceptWord(keyword: string): boolean {
    if (this.atEnd || (this.text.charCodeAt(this.at) | 32) !== keyword.charCodeAt(0)) return false;
    if (this.peekWord().toLowerCase() !== keyword) return false;
    this.skip(keyword.length);
    return true;
  }

  /** Takes what the sticky `pattern` matches. */
  take(pattern: RegExp, description: string): string {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.text)?.[0] ?? this.expected(description);
    this.skip(text.length);
    return text;
  }

  /** Reads an expression, or with `extent` `operand`, only a number, a name or a group in parentheses. */
  operand(quantity: Quantity, extent: 'expression' | 'operand' = 'expression'): Operand {
    const plain = this.plainInteger(quantity, extent);
    if (plain !== undefined) return plain;
    if (this.atStatementEnd || this.sees(']') || this.sees('{')) this.expected(quantity.name);
    const expression = parseLeadingExpression(this.text.slice(this.at), this.placeOfToken(), extent);
    this.skip(expression.text.length);
    if (namesIn(expression).length === 0)
      return checked(evaluate(expression, NO_NAMES), quantity, expression.place);
    this.formulas.push(expression);
    return { expression, quantity };
  }

  /** The short cut for converted traces, whose every operand is a bare integer. */
  private plainInteger(quantity: Quantity, extent: 'expression' | 'operand'): bigint | undefined {
    const { text, at: start } = this;
    PLAIN_INTEGER.lastIndex = start;
    if (!PLAIN_INTEGER.test(text)) return undefined;
    const value = BigInt(text.slice(start, PLAIN_INTEGER.lastIndex));
    this.skip(PLAIN_INTEGER.lastIndex - start);
    const continues = extent === 'expression' && !this.atEnd && OPERATOR_START.includes(text[this.at]);
    if (!continues && fits(value, quantity)) return value;
    this.at = start;
    return undefined;
  }

  /** From `start` to the end of the last token taken. */
  placeFrom(start: number): Place {
    return this.place(start, this.text.slice(start, this.at).trimEnd().length);
  }

  placeOfToken(): Place {
    return this.place(this.at, this.token().length);
  }

  private place(start: number, length: number): Place {
    return {
      file: this.file,
      line: this.line,
      column: start + 1,
      endColumn: start + 1 + Math.max(1, length),
    };
  }

  /** What is at the cursor, cut short and made fit to print in a message. */
  describeToken(): string {
    if (this.atEnd) return 'the end of the line';
    const token = this.token();
    const shown = token.length > 40 ? `${token.slice(0, 40)}…` : token;
    return `"${shown.replace(/\p{C}/gu, (unseen) => `\\u{${unseen.codePointAt(0)!.toString(16)}}`)}"`;
  }

  private token(): string {
    return this.peekWord() || (/^(?:\w+|<-|->|.)/s.exec(this.text.slice(this.at))?.[0] ?? '');
  }

  expected(description: string): never {
    return this.fail(`expected ${description}, found ${this.describeToken()}`);
  }

  fail(reason: string, place = this.placeOfToken()): never {
    throw new InputError(reason, place);
  }
}
