/** The labels and blocks of a text, which may have errors. Lines count from 0. */
import { type Token, tokenize } from './tokens';

export interface Spot {
  readonly line: number;
  readonly start: number;
  readonly end: number;
}

export interface Definition extends Spot {
  /** As written. */
  readonly name: string;
}

/** An entry of the outline: a label, a block, or a `use`, `set` or `expect` line. */
export interface Part extends Spot {
  readonly kind: 'label' | 'block' | 'directive';
  readonly title: string;
  readonly variable?: Definition;
  /** Of a block that has its "}". */
  close?: Spot;
  readonly parts: Part[];
}

/** Most lines of a long trace fail this, and need not be tokenized. */
const NOTABLE = /[{}]|[^\]\s]:|^\s*(?:use|set|expect|repeat|wrong\s*(?:#|$))/i;
const OUTLINED = new Set(['use', 'set', 'expect']);

const precedes = (spot: Spot, line: number, character: number): boolean =>
  spot.line < line || (spot.line === line && spot.end <= character);

/** Whether a place lies in the block's body. A block without its "}" runs to the end. */
export const covers = (block: Part, line: number, character: number): boolean =>
  precedes(block, line, character) && !(block.close && precedes(block.close, line, character));

export class Structure {
  /** The first definition of each, by its name in lower case. */
  readonly labels = new Map<string, Definition>();
  /** In the order in which they open. */
  readonly blocks: Part[] = [];
  readonly parts: Part[] = [];
  /** Runs of two or more lines that hold only a comment. */
  readonly comments: { first: number; last: number }[] = [];

  private readonly open: Part[] = [];
  private lastComment = -2;

  /** Lines come in order, but need not start with the file's first. */
  add(text: string, line: number): void {
    if (/^\s*#/.test(text)) return this.addComment(line);
    if (!NOTABLE.test(text)) return;
    const tokens = tokenize(text);
    let head = 0;
    tokens.forEach((token, at) => {
      const { role, start, end } = token;
      if (role === 'label') {
        const key = token.text.toLowerCase();
        if (!this.labels.has(key)) this.labels.set(key, { name: token.text, line, start, end });
        this.addPart('label', text, line, [token]);
        head = at + 2;
      } else if (role === 'open') {
        const block = this.addPart('block', text, line, tokens.slice(Math.min(head, at - 1), at));
        this.blocks.push(block);
        this.open.push(block);
        head = at + 1;
      } else if (role === 'close') {
        const block = this.open.pop();
        if (block) block.close = { line, start, end };
        head = at + 1;
      } else if (role === 'keyword' && OUTLINED.has(token.statement)) {
        const stop = tokens.findIndex((other, index) => index > at && other.role === 'close');
        this.addPart('directive', text, line, tokens.slice(at, stop < 0 ? undefined : stop));
      }
    });
  }

  /** The loops whose variables are in force at a place, innermost first. */
  loopsAt(line: number, character: number): Part[] {
    return this.blocks.filter((block) => block.variable && covers(block, line, character)).reverse();
  }

  private addPart(kind: Part['kind'], text: string, line: number, tokens: Token[]): Part {
    const [{ start }, { end }] = [tokens[0], tokens.at(-1)!];
    const named = tokens.find(({ role }) => role === 'variable');
    const variable = named && { name: named.text, line, start: named.start, end: named.end };
    const part = { kind, title: text.slice(start, end), line, start, end, variable, parts: [] };
    (this.open.at(-1)?.parts ?? this.parts).push(part);
    return part;
  }

  private addComment(line: number): void {
    const run = this.comments.at(-1);
    if (run?.last === line - 1) run.last = line;
    else if (this.lastComment === line - 1) this.comments.push({ first: line - 1, last: line });
    this.lastComment = line;
  }
}
