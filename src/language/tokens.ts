/** What each word of a line is there for. Unlike the parser, this keeps every place and accepts any text. */
import { isOperandKeyword } from './operation-parser';
import { Scanner } from './scanner';

export type Role =
  /** Where a label or a loop variable is defined. */
  | 'label'
  | 'variable'
  /** A word in an expression, and one that follows a dot there. */
  | 'name'
  | 'member'
  | 'function'
  /** The word that starts an instruction, even a misspelt one. */
  | 'operation'
  | 'keyword'
  | 'register'
  | 'id'
  | 'key'
  | 'value'
  | 'table'
  | 'literal'
  | 'text'
  | 'open'
  | 'close'
  /** `<-`, `->`, and the `=` before a value. */
  | 'separator'
  | 'symbol';

export interface Token {
  readonly role: Role;
  /** Empty for the "{" that a `repeat` or `wrong` line lacks. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** The directive or operation that it belongs to, in lower case. Empty for what comes before one. */
  readonly statement: string;
}

/** In `address`, a `<-` outside brackets is an arrow; in `expression` it is "less than minus". */
type Mode = 'start' | 'registers' | 'address' | 'expression' | 'use' | 'set' | 'table';

const DIRECTIVE_MODES = new Map<string, Mode>([
  ['use', 'use'],
  ['set', 'set'],
  ['table', 'table'],
  ['memory', 'address'],
  ['expect', 'expression'],
  ['repeat', 'expression'],
]);
const BEFORE_REGISTERS = new Set(['via', 'writes', 'direct', 'indirect', '<-']);

const ANY =
  /[A-Za-z_\x80-\uffff][\w\x80-\uffff]*|0[xX]\w*|\d(?:[eE][+-]\d|[\w.])*|"[^"]*"?|'[^']*'?|<-|->|[<>=!]=+|\S/y;
const DASHED = /\w[\w.+-]*/y;
const SETTING_VALUE = /(?:[^\s,=}]|,(?=\d))+/y;

export const isWord = (text: string): boolean => /^[A-Za-z_\x80-\uffff][\w\x80-\uffff]*$/.test(text);

class Tokenizer {
  private readonly tokens: Token[] = [];
  private mode: Mode = 'start';
  private statement = '';
  private depth = 0;

  constructor(private readonly scanner: Scanner) {}

  run(): Token[] {
    const { scanner, tokens } = this;
    while (!scanner.atEnd) {
      const start = scanner.at;
      const [text, role] = this.directiveOperand() ?? this.general();
      tokens.push({ role, text, start, end: start + text.length, statement: this.statement });
      if (role === 'open' || role === 'close') [this.mode, this.statement, this.depth] = ['start', '', 0];
      scanner.skip(text.length);
    }
    // As the assembler does, so that one slip leaves the blocks as they were meant.
    if (this.statement === 'repeat' || this.followsWrong) {
      const { end } = tokens.at(-1)!;
      tokens.push({ role: 'open', text: '', start: end, end, statement: this.statement });
    }
    return tokens;
  }

  private get previous(): string | undefined {
    return this.tokens.at(-1)?.text.toLowerCase();
  }

  private get followsWrong(): boolean {
    return this.mode === 'start' && this.previous === 'wrong';
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.scanner.at;
    return pattern.exec(this.scanner.text)?.[0];
  }

  private directiveOperand(): [string, Role] | undefined {
    const { mode } = this;
    if (mode !== 'use' && mode !== 'set' && mode !== 'table') return undefined;
    const isValue = mode === 'set' && this.previous === '=';
    const text = this.match(isValue ? SETTING_VALUE : DASHED);
    if (mode === 'table') this.mode = 'address';
    if (text === undefined) return undefined;
    return [text, mode === 'use' ? 'id' : mode === 'table' ? 'table' : isValue ? 'value' : 'key'];
  }

  private general(): [string, Role] {
    const text = this.match(ANY) ?? this.scanner.text[this.scanner.at];
    if (!isWord(text)) return [text, this.symbol(text)];
    const next = this.scanner.text[this.scanner.at + text.length];
    const word = text.toLowerCase();
    if (this.mode !== 'start' || this.depth > 0) return [text, this.operand(word, next)];
    if (next === ':') return [text, 'label'];
    if (word === 'wrong') return [text, 'keyword'];
    this.statement = word;
    this.mode = DIRECTIVE_MODES.get(word) ?? 'registers';
    return [text, DIRECTIVE_MODES.has(word) ? 'keyword' : 'operation'];
  }

  private operand(word: string, next: string | undefined): Role {
    const { statement, previous } = this;
    if (previous === '.') return 'member';
    if (statement === 'repeat' && previous === 'as') return 'variable';
    if (statement === 'repeat' && word === 'as') return 'keyword';
    if (statement && !DIRECTIVE_MODES.has(statement) && isOperandKeyword(word)) {
      this.mode = BEFORE_REGISTERS.has(word) ? 'registers' : 'expression';
      return 'keyword';
    }
    if (this.mode === 'registers') return 'register';
    if (word === 'true' || word === 'false') return 'literal';
    return next === '(' ? 'function' : 'name';
  }

  private symbol(text: string): Role {
    if (/^\d/.test(text)) return 'literal';
    if (/^["']/.test(text)) return 'text';
    if (text === '}') return 'close';
    if (text === '{' && (this.statement === 'repeat' || this.followsWrong)) return 'open';
    if (text === '[' || text === '(') this.depth++;
    else if (text === ']' || text === ')') this.depth = Math.max(0, this.depth - 1);
    if (text === '[' && this.mode === 'registers') this.mode = 'address';
    const isBetweenParts = this.depth === 0 && (this.mode === 'registers' || this.mode === 'address');
    const isValue = text === '=' && this.mode === 'expression' && this.statement !== 'expect';
    if (!isValue && !(isBetweenParts && ['<-', '->', '='].includes(text))) return 'symbol';
    this.mode = BEFORE_REGISTERS.has(text) ? 'registers' : 'expression';
    return 'separator';
  }
}

/** The tokens of a line, without its comment. */
export const tokenize = (line: string): Token[] => new Tokenizer(new Scanner(line, '', 1)).run();

/** Where the comment starts, or else the line's length. */
export const endOfCode = (line: string): number => new Scanner(line, '', 1).text.length;

export const unquoted = ({ text }: Token): string => text.replace(/^["']|["']$/g, '');

/** What the member at `index` belongs to: `['on', 'blind', 'ld', '[]']` in `on["blind"].ld[2].replays`. */
export function ownersOf(tokens: readonly Token[], index: number): string[] {
  const owners: string[] = [];
  let at = index - 1;
  while (tokens[at]?.text === '.') {
    for (at--; tokens[at]?.text === ']'; at--) {
      const last = at;
      for (let depth = 1; depth > 0 && --at >= 0;)
        depth += Number(tokens[at].text === ']') - Number(tokens[at].text === '[');
      owners.unshift(last - at === 2 && tokens[last - 1].role === 'text' ? unquoted(tokens[last - 1]) : '[]');
    }
    if (at >= 0) owners.unshift(tokens[at--].text);
  }
  return owners;
}
