import { InputError, type Place, suggestion } from '../trace/input-error';
import { Flag, Kind, Limit, isControl } from '../trace/record';
import type { Expectation, Preamble } from '../trace/trace';
import { withHabitNamed } from './advice';
import { type Expression, namesIn, placeOfName } from './expression';
import type { Formula, Operand } from './operand';
import { parseLine } from './parser';
import { REGISTERS } from './registers';
import { Scanner } from './scanner';
import {
  DEFAULT_LENGTH,
  type Directive,
  type MemoryLine,
  type Operation,
  type Statement,
  type TableLine,
} from './statement';

const FIRST_PC = 0x1000n;
const MAXIMUM_NESTING = 32;
/** Lines wait in memory for a label that comes later, so a misspelt one must not hold up a whole trace. */
const MAXIMUM_WAITING = 100_000;

/** A PC is `offset`, plus `base` where a line computed its PC from loop variables. */
interface Pc {
  base: Formula | undefined;
  offset: bigint;
}

/** An operation with what the lines around it imply. Only `Flag.Last` is still unknown. */
export interface Placed extends Pc {
  type: 'placed';
  op: Operation;
  flags: number;
  length: number;
}

export interface Loop {
  type: 'loop';
  count: Operand;
  variable: string | undefined;
  body: (Placed | Loop)[];
}

export type Item = Placed | Loop | MemoryLine | TableLine;

interface Reference {
  name: string;
  expression: Expression;
  /** The loop variables in force there, for a suggestion. */
  variables: string[];
}

interface Block {
  /** Undefined for a `wrong` block, whose lines join the enclosing list. */
  loop: Loop | undefined;
  place: Place;
}

/**
 * Joins lines into items: it nests blocks, gives out PCs, binds labels and checks what may follow what.
 * It keeps only an open `repeat` and the lines that wait for a label.
 */
export class Assembler {
  readonly preamble: Preamble = { use: [], set: [], memory: [], tables: [] };
  readonly expectations: Expectation[] = [];
  readonly labels = new Map<string, bigint>();

  private readonly labelledLines = new Map<string, number>();
  private line = 0;
  private scanner!: Scanner;
  private readonly blocks: Block[] = [];
  private readonly labelLines = new Map<string, number | undefined>();
  /** Labels that name the next instruction. */
  private unplaced: { name: string; place: Place }[] = [];
  private references: Reference[] = [];
  private waiting: { item: Item; references: Reference[] }[] = [];
  private taken = 0;

  /** Undefined after a loop whose PCs depend on its variable. */
  private nextPc: Pc | undefined = { base: undefined, offset: FIRST_PC };
  private baseDepth = 0;
  /** The micro-op that a `+` line would follow. */
  private previous: Placed | undefined;
  private microOps = 0;
  private wrongMayFollow = false;
  private started = false;
  /** Set after a faulty line, whose followers cannot be judged. */
  private lenient = false;
  /** Set after a block's first line lacked its "{", which may then start the next. */
  private braceIsOwed = false;

  /** `report` gets every error. If it returns, assembly goes on with the next line. */
  constructor(
    private readonly file: string,
    private readonly report: (error: InputError) => void,
  ) {}

  addLine(text: string): void {
    const depth = this.blocks.length;
    this.scanner = new Scanner(text, this.file, ++this.line);
    if (this.braceIsOwed && this.scanner.accept('{')) this.braceIsOwed = false;
    this.braceIsOwed &&= this.scanner.atEnd;
    try {
      parseLine(this.scanner, this.add);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.report(withHabitNamed(error, this.scanner.text));
      this.recover(depth);
    }
  }

  /** The next item that is whole and has all its labels. */
  take(atEnd = false): Item | undefined {
    while (this.taken < this.waiting.length) {
      const { item, references } = this.waiting[this.taken];
      const overdue = this.waiting.length - this.taken > MAXIMUM_WAITING;
      const missing = references.length === 0 ? references : references.filter(this.isUnbound);
      if (missing.length > 0 && !atEnd && !overdue) return undefined;
      if (++this.taken * 2 >= this.waiting.length) {
        this.waiting = this.waiting.slice(this.taken);
        this.taken = 0;
      }
      if (missing.length === 0) return item;
      for (const reference of missing) this.report(this.unknownName(reference, overdue));
    }
    return undefined;
  }

  /** Ends the input. Labels after the last instruction name the PC that would come next. */
  end(): void {
    for (const { place } of this.blocks) this.report(new InputError('this block has no closing "}"', place));
    while (this.blocks.length > 0) this.closeBlock();
    this.bindLabels(this.nextPc, this.line + 1);
  }

  private readonly isUnbound = ({ name }: Reference): boolean => !this.labels.has(name.toLowerCase());

  private readonly add = (statement: Statement): void => {
    if (this.scanner.formulas.length > 0) this.noteReferences();
    switch (statement.type) {
      case 'operation':
        return this.append(this.place(statement));
      case 'label':
        return this.defineLabel(statement.name, statement.place);
      case 'repeat':
        return this.openLoop(statement.count, statement.variable, statement.place);
      case 'wrong':
        if (this.inWrongBlock)
          throw new InputError('a wrong path has no wrong path of its own', statement.place);
        this.checkWrongPath(statement.place);
        return this.openBlock(undefined, statement.place);
      case 'close':
        if (this.blocks.length === 0) throw new InputError('this "}" closes no block', statement.place);
        return this.closeBlock();
      case 'expect':
        this.expectations.push({ text: statement.text, place: statement.place, labels: this.labelledLines });
        return;
      default:
        return this.addDirective(statement);
    }
  };

  private addDirective(directive: Directive): void {
    const { type, place } = directive;
    if (this.started) throw new InputError(`"${type}" must come before the first instruction`, place);
    if (this.blocks.length > 0) throw new InputError(`"${type}" cannot stand inside a block`, place);
    if (type === 'use') this.preamble.use.push({ id: directive.id, place });
    else if (type === 'set') this.preamble.set.push({ key: directive.key, value: directive.value, place });
    else this.enqueue(directive);
  }

  private place(op: Operation): Placed {
    const wrong = (op.flags & Flag.WrongPath) !== 0 || this.inWrongBlock;
    this.started = true;
    let placed: Placed;
    if (op.kind === Kind.Snoop) {
      if (wrong) throw new InputError('a snoop cannot be on a wrong path', op.place);
      placed = { type: 'placed', op, flags: 0, length: 0, base: undefined, offset: 0n };
    } else if (op.continues && (this.previous || !this.lenient)) placed = this.continueInstruction(op, wrong);
    else placed = this.startInstruction(op, wrong);
    const onWrongPath = (placed.flags & Flag.WrongPath) !== 0;
    this.previous = op.kind === Kind.Snoop ? undefined : placed;
    this.wrongMayFollow = onWrongPath || isControl(op.kind);
    this.lenient = false;
    return placed;
  }

  private startInstruction(op: Operation, wrong: boolean): Placed {
    if (wrong && !this.inWrongBlock) this.checkWrongPath(op.place);
    let pc = this.nextPc;
    if (typeof op.pc === 'bigint') pc = { base: undefined, offset: op.pc };
    else if (op.pc) {
      pc = { base: op.pc, offset: 0n };
      this.baseDepth = this.depthOf(op.pc.expression);
    }
    if (!pc) {
      this.nextPc = { base: undefined, offset: FIRST_PC };
      throw new InputError('this line needs a PC, since the loop before it computes its PCs', op.place);
    }
    if (this.unplaced.length > 0) this.bindLabels(pc);
    const length = op.length ?? DEFAULT_LENGTH;
    const { base, offset } = pc;
    this.nextPc = { base, offset: offset + BigInt(length || DEFAULT_LENGTH) };
    this.microOps = 1;
    const flags = op.flags | Flag.First | (wrong ? Flag.WrongPath : 0);
    return { type: 'placed', op, flags, length, base, offset };
  }

  private continueInstruction(op: Operation, wrong: boolean): Placed {
    const refuse = (reason: string): never => {
      throw new InputError(reason, op.place);
    };
    const previous = this.previous ?? refuse('a "+" line must follow an instruction of the same block');
    const path = previous.flags & Flag.WrongPath;
    if (isControl(previous.op.kind))
      refuse('a control transfer must be the last micro-op of its instruction');
    if (wrong && !path) refuse('a wrong path cannot start in the middle of an instruction');
    if (this.unplaced.length > 0) refuse('a label names a whole instruction, not a "+" line');
    if ((op.length ?? previous.length) !== previous.length)
      refuse('"length" belongs on the first line of an instruction');
    if (++this.microOps > Limit.MicroOpsPerInstruction)
      refuse(`an instruction has at most ${Limit.MicroOpsPerInstruction} micro-ops`);
    const { length, base, offset } = previous;
    return { type: 'placed', op, flags: op.flags | path, length, base, offset };
  }

  private get inWrongBlock(): boolean {
    return this.blocks.length > 0 && this.blocks.some((block) => !block.loop);
  }

  private checkWrongPath(place: Place): void {
    if (!this.wrongMayFollow && !this.lenient)
      throw new InputError('a wrong path must directly follow a branch, jump, call or return', place);
  }

  private openLoop(count: Operand, variable: string | undefined, place: Place): void {
    if (variable !== undefined && this.variables.includes(variable))
      throw new InputError(`"${variable}" is already the variable of an enclosing loop`, place);
    if (variable !== undefined && this.labelLines.has(variable))
      throw new InputError(`"${variable}" is already a label`, place);
    this.openBlock({ type: 'loop', count, variable, body: [] }, place);
    this.wrongMayFollow = false;
  }

  private openBlock(loop: Loop | undefined, place: Place): void {
    if (this.blocks.length === MAXIMUM_NESTING)
      throw new InputError(`blocks nest at most ${MAXIMUM_NESTING} deep`, place);
    this.blocks.push({ loop, place });
    this.previous = undefined;
  }

  private closeBlock(): void {
    const { loop } = this.blocks.pop()!;
    if (this.nextPc?.base && this.baseDepth > this.blocks.length) this.nextPc = undefined;
    this.previous = undefined;
    if (!loop) return;
    // Only a loop that is sure to run is sure to end with its last line.
    this.wrongMayFollow &&= typeof loop.count === 'bigint' && loop.count > 0n;
    // A loop that can yield nothing would spin through its count unseen.
    if (loop.body.length === 0) loop.count = 0n;
    if (loop.count !== 0n || this.blocks.length === 0) this.append(loop);
  }

  private append(item: Placed | Loop): void {
    const loop = this.blocks.length === 0 ? undefined : this.blocks.findLast((block) => block.loop)?.loop;
    if (loop) loop.body.push(item);
    else this.enqueue(item);
  }

  private enqueue(item: Item): void {
    this.waiting.push({ item, references: this.references });
    this.references = [];
  }

  private get variables(): string[] {
    return this.blocks.flatMap(({ loop }) => loop?.variable ?? []);
  }

  /** How many blocks must be open for the expression's loop variables to exist. */
  private depthOf(expression: Expression): number {
    const names = namesIn(expression).map((name) => name.toLowerCase());
    return this.blocks.findLastIndex(({ loop }) => names.includes(loop?.variable ?? '')) + 1;
  }

  private noteReferences(): void {
    const { variables } = this;
    for (const expression of this.scanner.formulas.splice(0))
      for (const name of namesIn(expression))
        if (!variables.includes(name.toLowerCase())) this.references.push({ name, expression, variables });
  }

  private defineLabel(name: string, place: Place): void {
    if (this.labelLines.has(name))
      throw new InputError(`the label "${name}" is already on line ${this.labelLines.get(name)}`, place);
    if (this.variables.includes(name)) throw new InputError(`"${name}" is already a loop variable`, place);
    this.labelLines.set(name, place.line);
    this.unplaced.push({ name, place });
  }

  private bindLabels(pc: Pc | undefined, line = this.line): void {
    for (const { name, place } of this.unplaced) {
      if (!pc || pc.base) this.report(new InputError('a label needs a fixed PC, not a computed one', place));
      this.labels.set(name, pc?.offset ?? FIRST_PC);
      this.labelledLines.set(name, line);
    }
    this.unplaced = [];
  }

  private unknownName({ name, expression, variables }: Reference, overdue: boolean): InputError {
    let advice = suggestion(name, [...variables, ...this.labels.keys()]);
    if (REGISTERS.has(name.toLowerCase()))
      advice = '; a trace states addresses and values as numbers, and lists address registers after "via"';
    else if (/^[a-f][\da-f]{3,}$/i.test(name)) advice ||= '; hexadecimal starts with 0x';
    else if (overdue) advice ||= `; a label comes at most ${MAXIMUM_WAITING} instructions after its use`;
    return new InputError(`unknown label or loop variable "${name}"${advice}`, placeOfName(expression, name));
  }

  /** Opens and closes the blocks that the faulty line meant to, so that one slip gives one error. */
  private recover(depthBefore: number): void {
    const { text } = this.scanner;
    this.braceIsOwed = /^\s*(?:repeat\b[^{]*|wrong\s*)$/i.test(text);
    const opened = this.braceIsOwed ? 1 : text.split('{').length - text.split('}').length;
    const depth = Math.min(Math.max(0, depthBefore + opened), MAXIMUM_NESTING);
    const variable = /\bas\s+(\w+)/i.exec(text)?.[1].toLowerCase();
    const place = this.scanner.placeFrom(0);
    while (this.blocks.length > depth) this.closeBlock();
    while (this.blocks.length < depth) this.openBlock({ type: 'loop', count: 0n, variable, body: [] }, place);
    this.bindLabels({ base: undefined, offset: this.nextPc?.offset ?? FIRST_PC });
    this.previous = undefined;
    this.lenient = true;
  }
}
