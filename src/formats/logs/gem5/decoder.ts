import { Flag, Kind, Limit, isControl } from '../../../trace/record';
import { needsAccess } from '../accesses';
import { looksLikeArm32 } from '../isa/aarch64';
import { LogDecoder } from '../log-decoder';
import { type Part, type Step, type Template, isAccess, operationOf, withoutAccess } from '../step';
import { type Dialect, createDialects } from './dialects';
import { type Gem5Line, parseLine } from './line';

const ADDRESS = /(?:^| )A=(0x[\da-f]+)/;
const VALUE = /(?:^| )D=(0x[\da-f]{1,16})\b/;

/** Far above a program's own addresses. The stride keeps functions apart in predictors and caches. */
const FIRST_SYMBOL_BASE = 0x7000_0000_0000n;
const SYMBOL_STRIDE = 0x100_1040n;

/** Leaves room for the micro-ops of one more line. */
const MOST_PARTS = Limit.MicroOpsPerInstruction - 8;

/** These enter an x86 trap handler, and belong to no instruction. */
const FIRST_ROM_MICRO_OP = 0x8000;

const RECORD = 'record it with --debug-flags=Exec';
const READABLE = 'Misspec reads gem5 logs of RISC-V, AArch64 and x86';
const NO_PCS = 'This gem5 log gives symbols in place of PCs: each symbol is given an address of its own.';
const SPLIT = `An instruction of more than ${MOST_PARTS} micro-ops, such as a long string operation, counts as several.`;
const BARE_HEADING = 'The log ends before the micro-ops of its last instruction, which counts as a nop.';

/** A macro-op whose micro-ops are still coming. */
interface Macro extends Step {
  headingLine: number;
  latestMicro: number | undefined;
  /** How many parts came before those of the latest micro-op. */
  earlierParts: number;
}

export class Gem5Decoder extends LogDecoder<Gem5Line> {
  private dialect!: Dialect;
  private macro: Macro | undefined;
  private hasAddresses = false;
  private hasClasses = false;
  private readonly symbolBases = new Map<string, bigint>();

  protected parse = parseLine;

  protected begin(sample: readonly Gem5Line[]): number {
    if (sample.length === 0) this.refuse(`this gem5 log lists no executed instructions; ${RECORD}`);
    const votes = (test: (text: string) => boolean): number => sample.filter(({ text }) => test(text)).length;
    const dialects = createDialects();
    const fits = dialects.map((dialect) => votes(dialect.recognises));
    const best = Math.max(...fits);
    if (votes(looksLikeArm32) > best)
      this.refuse(
        `this is a gem5 log of 32-bit ARM or Thumb code, or of another set with registers r0 and up; ${READABLE}`,
      );
    if (sample.length > 1 && sample.every(({ tail }) => tail === undefined))
      this.refuseWithoutMicroOps(sample[0].line);
    if (best * 10 < sample.length)
      this.refuse(`the instruction set of this gem5 log is unknown; ${READABLE}`);
    this.dialect = dialects[fits.indexOf(best)];
    this.dialect.warnings.forEach(this.warn);
    this.hasAddresses = sample.some(({ tail }) => ADDRESS.test(tail ?? ''));
    this.hasClasses = sample.some(({ opClass }) => opClass !== '');
    return this.dialect.pcShift;
  }

  protected isWhole(entry: Gem5Line): boolean {
    if (entry.tail === undefined || (this.hasClasses && entry.opClass === '')) return false;
    if (/D=(?!0x[\da-f]{16})[\da-fx]*$/.test(entry.tail)) return false;
    return ADDRESS.test(entry.tail) || !needsAccess(this.dialect.describe(entry));
  }

  protected read(entry: Gem5Line): void {
    if ((entry.micro ?? 0) >= FIRST_ROM_MICRO_OP) return;
    const pc = this.pcOf(entry);
    const template = this.dialect.describe(entry);
    if (entry.micro !== undefined) return this.readMicroOp(entry, pc, template);
    this.closeMacro();
    if (entry.tail === undefined) return this.openMacro(entry, pc, template);
    // A system call is a fault to gem5, but is not retried.
    if (entry.isMarkedFaulting && !(template.operations[0]?.flags & Flag.Serial)) return;
    this.emit({ template, pc, parts: this.partsOf(entry, template), next: undefined });
  }

  protected override finish(): void {
    if (this.macro?.parts.length === 0) {
      this.warn(BARE_HEADING);
      this.macro.parts.push({ operation: operationOf(Kind.Nop), line: this.macro.headingLine });
    }
    this.closeMacro();
  }

  private readMicroOp(entry: Gem5Line, pc: bigint, template: Template): void {
    if (this.macro?.pc !== pc || (entry.micro === 0 && this.macro.latestMicro !== undefined)) {
      this.closeMacro();
      this.openMacro(entry, pc, template);
    }
    const macro = this.macro!;
    // A micro-op that faults is retried by itself.
    if (entry.micro === macro.latestMicro) macro.parts.length = macro.earlierParts;
    if (macro.parts.length >= MOST_PARTS) {
      this.warn(SPLIT);
      this.emit({ template: { ...macro.template, repeats: true }, pc, parts: controlLast(macro.parts) });
      macro.parts = [];
    }
    macro.latestMicro = entry.micro;
    macro.earlierParts = macro.parts.length;
    macro.parts.push(...this.partsOf(entry, template));
    if (template.warning) this.warn(template.warning);
    if (template.resumes || template.displacement !== undefined) macro.template = template;
  }

  private openMacro({ line }: Gem5Line, pc: bigint, { length, operations }: Template): void {
    const template = { length, operations };
    this.macro = { template, pc, parts: [], headingLine: line, latestMicro: undefined, earlierParts: 0 };
  }

  private closeMacro(): void {
    const { macro } = this;
    if (!macro) return;
    if (macro.parts.length === 0) this.refuseWithoutMicroOps(macro.headingLine);
    this.macro = undefined;
    this.emit({ template: macro.template, pc: macro.pc, parts: controlLast(macro.parts), next: undefined });
  }

  private partsOf({ tail = '', line }: Gem5Line, template: Template): Part[] {
    const { operations } = template;
    const isVoid = tail.includes('Predicated False');
    const logged = isVoid ? undefined : ADDRESS.exec(tail)?.[1];
    if (logged) this.hasAddresses = true;
    else if (!this.hasAddresses && !isVoid && needsAccess(template))
      this.refuse(`this gem5 log has no data addresses; ${RECORD}, which includes ExecEffAddr`, line);
    const showsValue = operations.length === 1 && this.dialect.showsValue(operations[0]) && !template.mayFail;
    const digits = showsValue ? VALUE.exec(tail)?.[1] : undefined;
    const value = digits ? BigInt(digits) : undefined;
    return operations.map((operation) => {
      if (!isAccess(operation)) return { operation, line, address: undefined, value };
      if (logged) return { operation, line, address: BigInt(logged), value };
      return { operation: withoutAccess(operation), line, address: undefined, value: undefined };
    });
  }

  private pcOf({ pc, symbol }: Gem5Line): bigint {
    if (pc !== undefined) return BigInt(pc);
    const [, name, offset = 0] = /^(.*?)(?:\+(\d+))?$/.exec(symbol!)!;
    let base = this.symbolBases.get(name);
    if (base === undefined) {
      this.warn(NO_PCS);
      this.symbolBases.set(name, (base = FIRST_SYMBOL_BASE + BigInt(this.symbolBases.size) * SYMBOL_STRIDE));
    }
    return base + BigInt(offset);
  }

  private refuseWithoutMicroOps(line: number): never {
    this.refuse(
      `this gem5 log lacks micro-ops, which hold the data addresses; ${RECORD}, which includes ExecMicro`,
      line,
    );
  }
}

/** A record allows one control transfer in an instruction, at its end. */
function controlLast(parts: Part[]): Part[] {
  const transfer = parts.filter(({ operation }) => isControl(operation.kind)).at(-1);
  return transfer ? [...parts.filter(({ operation }) => !isControl(operation.kind)), transfer] : parts;
}
