import type { Position } from 'vscode-languageserver/node';
import type { Definition, Spot, Structure } from '../language/structure';
import { type Token, ownersOf, tokenize, unquoted } from '../language/tokens';
import type { TraceDocument } from './document';
import type { Machines, TableShape } from './machines';
import * as terms from './terms';

/** The most labels that a list of completions holds. */
export const MOST_LABELS = 500;

const EQUALITY = /^[=!]==?$/;

/** A token in its line, and what it can stand for there. Nothing here reads the whole text. */
export class Site {
  readonly token: Token;
  private known: Structure[] | undefined;

  constructor(
    readonly document: TraceDocument,
    readonly machines: Machines,
    readonly line: number,
    readonly tokens: readonly Token[],
    readonly index: number,
  ) {
    this.token = tokens[index];
  }

  /** Of the word under the cursor, or just before it. */
  static at(document: TraceDocument, machines: Machines, { line, character }: Position): Site | undefined {
    const tokens = tokenize(document.line(line));
    const index = tokens.findLastIndex(
      ({ text, start, end }) => start <= character && character <= end && /^[\w"'\x80-\uffff]/.test(text),
    );
    return index < 0 ? undefined : new Site(document, machines, line, tokens, index);
  }

  /** Without its quotes. */
  get word(): string {
    return unquoted(this.token);
  }

  get spot(): Spot {
    const start = this.token.start + Number(this.token.role === 'text');
    return { line: this.line, start, end: start + this.word.length };
  }

  /** The text of a token near this one, in lower case. */
  neighbour(offset: number): string {
    return this.tokens[this.index + offset]?.text.toLowerCase() ?? '';
  }

  /** Whether this is the text in `on["…"]`. */
  get describesMachine(): boolean {
    return this.token.role === 'text' && this.neighbour(-1) === '[' && this.neighbour(-2) === 'on';
  }

  /** What the token is a member of, within the machine that a leading `on.<machine>` names. */
  get path(): { machine: string | undefined; owners: string[] } {
    const owners = ownersOf(this.tokens, this.index).map((owner) => owner.toLowerCase());
    const isOther = owners[0] === 'on' && owners.length > 1;
    return { machine: isOther ? owners[1] : undefined, owners: isOther ? owners.slice(2) : owners };
  }

  get tables(): TableShape[] {
    return this.machines.tablesOf(this.document, this.path.machine);
  }

  /** In an `expect` line, these hide a label of the same name. */
  get machineTerms(): terms.Term[] {
    const scopes = terms.SCOPE_TERMS.filter(({ name }) => name !== 'on' || this.path.machine === undefined);
    return [...terms.COUNTER_TERMS, ...terms.CLOCK_TERMS, ...this.tables.map(terms.tableTerm), ...scopes];
  }

  /** The members of whatever comes before the dot, unless that is a whole machine. */
  get memberTerms(): terms.Term[] {
    const [owner, ...rest] = this.path.owners;
    if (owner === undefined || rest.some((part) => part !== '[]')) return [];
    if (owner === 'on') return terms.entryTerms(this.machines.catalogue);
    if (owner === 'stats') return terms.COUNTER_TERMS;
    const table = terms.named(this.tables, owner);
    if (!table)
      return this.token.statement !== 'expect' || terms.named(this.machineTerms, owner)
        ? []
        : terms.LABEL_FIELD_TERMS;
    const columns = table.columns.filter(
      ({ spec }) => this.token.statement === 'expect' || (spec.bits > 0 && spec.display !== 'operation'),
    );
    return rest.length === 1 ? terms.fieldTerms({ ...table, columns }) : [];
  }

  /** Whether a word here would be looked up among a machine's counters, tables and labels. */
  get isAtRootOfExpect(): boolean {
    const { role, statement } = this.token;
    if (statement !== 'expect') return false;
    return (
      role === 'name' ||
      (role === 'member' && this.path.machine !== undefined && this.path.owners.length === 0)
    );
  }

  /** Whether this is the text in `ld.source == "st"`, or in `"st" == ld.source`. */
  get isComparedWithSource(): boolean {
    if (this.token.role !== 'text') return false;
    if (EQUALITY.test(this.neighbour(-1))) return this.neighbour(-2) === 'source';
    const rest = this.tokens.slice(this.index + 1).map(({ text }) => text);
    return /^[=!]==?(?:[\w\x80-\uffff.]|\[[^\]]*\])+\.source\b/i.test(rest.join(''));
  }

  get mayNameLabel(): boolean {
    if (this.isAtRootOfExpect) return !terms.named(this.machineTerms, this.word);
    return this.token.role === 'label' || this.token.role === 'name' || this.isComparedWithSource;
  }

  /** An `expect` line is judged once, after the run, so no loop variable is in force there. */
  get mayNameVariable(): boolean {
    return this.token.role === 'name' && this.token.statement !== 'expect';
  }

  private get structures(): Structure[] {
    return (this.known ??= this.document.structuresAround(this.line));
  }

  get variableTerms(): terms.Term[] {
    const loops = this.structures.flatMap((structure) => structure.loopsAt(this.line, this.token.start));
    return loops.map(({ variable }) => terms.definitionTerm(this.document, variable!, false));
  }

  get labelTerm(): terms.Term | undefined {
    const label = this.structures.map(({ labels }) => labels.get(this.word.toLowerCase())).find(Boolean);
    return label && terms.definitionTerm(this.document, label, true);
  }

  /** Of a text with too many, only some that start with what is `typed`. */
  labelTerms(typed: string): terms.Term[] {
    const found = new Map<string, Definition>();
    const start = typed.toLowerCase();
    for (const { labels } of this.structures)
      for (const [key, label] of labels) {
        if (found.size === MOST_LABELS) break;
        if ((labels.size < MOST_LABELS || key.startsWith(start)) && !found.has(key)) found.set(key, label);
      }
    return [...found.values()].map((label) => terms.definitionTerm(this.document, label, true));
  }

  get hasManyLabels(): boolean {
    return this.known?.some(({ labels }) => labels.size >= MOST_LABELS) ?? false;
  }
}
