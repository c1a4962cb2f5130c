/** The log of QEMU's execlog plugin, which does not name its instruction set. */
import { decode, instructionLength } from '../../riscv/decode';
import { isControl } from '../../trace/record';
import type { Format } from '../format';
import { needsAccess, partsOf } from './accesses';
import { describeAarch64, describeAarch64Word, looksLikeAarch64, looksLikeArm32 } from './isa/aarch64';
import { describeRiscvWord } from './isa/riscv-word';
import { describeX86, looksLikeX86 } from './isa/x86';
import { type Entry, LOG_FIT, LogDecoder, textOf } from './log-decoder';
import { Memo } from './memo';
import type { Access, Template } from './step';

/** Not anchored, since the program's output may come first. */
const LINE = /(?<!\d)(\d+), (0x[\da-f]+), (0x[\da-f]+, "([^"]*)("?))/;
const SIGNATURE = /^\d+, 0x[\da-f]+, 0x[\da-f]+, "/m;
const ACCESS = /, (load|store), (0x[\da-f]+)(, (?!load|store)[^,>]+(?:,|$))?/g;
const SYSTEM_CALL = /\b(?:ecall|svc|syscall|int)\b/;
const LEAST_ADDRESS_DIGITS = 8;

const READABLE = 'Misspec reads execlogs of RISC-V, AArch64 and x86';
const NO_VALUES = "QEMU execlogs give no data values: each store's data counts as unique.";
const PHYSICAL = 'This execlog is from system mode: data addresses are physical, and PCs are virtual.';

export const execlog: Format = {
  name: 'QEMU execlog',
  isText: false,
  hasCpus: true,
  probe: (head) => ({ fit: SIGNATURE.test(textOf(head)) ? LOG_FIT : 0 }),
  createDecoder: (file, _, options) => new ExeclogDecoder(file, options),
};

interface Line extends Entry {
  pc: string;
  /** The bits and the quoted text. */
  code: string;
  text: string;
  isClosed: boolean;
  effects: string;
}

interface InstructionSet {
  pcShift: number;
  /** The share of the sample that speaks for it. */
  fit(sample: readonly Line[]): number;
  describe(text: string, bits: number, accesses: readonly Access[]): Template;
}

const bitsOf = ({ code }: Line): number => parseInt(code, 16);
const share = (sample: readonly Line[], test: (entry: Line, index: number) => boolean): number =>
  sample.filter(test).length / sample.length;

/** Only for these does the meaning of compressed bits depend on the register width. */
const riscvWord = (text: string, bits: number): Template =>
  describeRiscvWord(bits, instructionLength(bits) === 2 && /\b(?:jal|f[ls]w)/.test(text) ? 32 : 64);

/** The bits decide, since QEMU's text varies. Those of another instruction set decode by chance, but not most of them. */
function fitOfRiscv(sample: readonly Line[]): number {
  const fit = share(sample, (entry, index) => {
    const bits = bitsOf(entry);
    if (!(decode(bits, 64) ?? decode(bits, 32)) || /[#%[]\S/.test(entry.text)) return false;
    const { length, operations } = riscvWord(entry.text, bits);
    const next = sample[index + 1];
    if (!next || /\b(?:zero|ra|[ast]\d+),/.test(entry.text)) return true;
    return isControl(operations[0].kind) || BigInt(next.pc) - BigInt(entry.pc) === BigInt(length);
  });
  return fit > 0.5 ? fit : 0;
}

const INSTRUCTION_SETS: InstructionSet[] = [
  {
    pcShift: 1,
    fit: fitOfRiscv,
    describe: riscvWord,
  },
  {
    pcShift: 2,
    fit: (sample) => share(sample, ({ text }) => looksLikeAarch64(text)),
    describe: (text, bits) => (/^[a-z]/.test(text) ? describeAarch64(text) : describeAarch64Word(bits)),
  },
  {
    pcShift: 0,
    fit: (sample) => share(sample, ({ text }) => looksLikeX86(text)),
    describe: describeX86,
  },
];

class ExeclogDecoder extends LogDecoder<Line> {
  private readonly templates = new Memo<Template>();
  private instructionSet = INSTRUCTION_SETS[0];
  private hasAddresses = false;

  protected parse(line: string, number: number): Line | undefined {
    const match = LINE.exec(line);
    if (!match) return undefined;
    const [whole, digits, pc, code, text, quote] = match;
    const effects = line.slice(match.index + whole.length);
    return { cpu: this.cpuOf(digits, text), line: number, pc, code, text, isClosed: quote !== '', effects };
  }

  /** Output that ends in a digit runs into the line of the system call that wrote it. No CPU starts with one. */
  private cpuOf(digits: string, text: string): string {
    if (digits.length === 1 || !SYSTEM_CALL.test(text)) return digits;
    const known = this.cpus.names.filter((name) => digits.endsWith(name));
    return known.sort((a, b) => b.length - a.length)[0] ?? digits;
  }

  protected begin(sample: readonly Line[]): number {
    if (sample.length === 0) this.refuse('the execlog holds no whole line');
    const fits = INSTRUCTION_SETS.map((set) => set.fit(sample));
    const best = Math.max(...fits);
    if (share(sample, ({ text }) => looksLikeArm32(text)) > Math.max(best, 0.25))
      this.refuse(
        `this is an execlog of 32-bit ARM or Thumb code, or of another set with registers r0 and up; ${READABLE}`,
      );
    if (best < 0.25) {
      const hasText = share(sample, ({ text }) => /^[a-z]/.test(text)) > 0.5;
      if (hasText) this.refuse(`the instruction set of this execlog is unknown; ${READABLE}`);
      this.refuse(
        'this execlog has no disassembly; record it with a QEMU that was built with --enable-capstone',
      );
    }
    this.instructionSet = INSTRUCTION_SETS[fits.indexOf(best)];
    this.hasAddresses = sample.some((entry) => this.accessesOf(entry).length > 0);
    this.warn(NO_VALUES);
    return this.instructionSet.pcShift;
  }

  protected isWhole(entry: Line): boolean {
    const accesses = this.accessesOf(entry);
    if (!entry.isClosed) return false;
    if (accesses.length === 0) return !needsAccess(this.templateOf(entry, accesses));
    return (
      /(?:load|store), 0x([\da-f]+)(?!.*(?:load|store), 0x[\da-f])/.exec(entry.effects)![1].length >=
      LEAST_ADDRESS_DIGITS
    );
  }

  protected read(entry: Line): void {
    const accesses = this.accessesOf(entry);
    const template = this.templateOf(entry, accesses);
    if (accesses.length > 0) this.hasAddresses = true;
    else if (!this.hasAddresses && needsAccess(template))
      this.refuse(
        'this execlog has no data addresses; record it with "-plugin libexeclog.so -d plugin"',
        entry.line,
      );
    const parts = partsOf(template, accesses, entry.line, this.warn);
    this.emit({ template, pc: BigInt(entry.pc), parts, next: undefined });
  }

  private accessesOf({ effects }: Line): Access[] {
    const accesses: Access[] = [];
    for (let match; (match = ACCESS.exec(effects));) {
      accesses.push({ isStore: match[1] === 'store', address: BigInt(match[2]), value: undefined });
      if (!match[3]) continue;
      this.warn(PHYSICAL);
      // The comma after a device also starts the next access.
      ACCESS.lastIndex--;
    }
    return accesses;
  }

  /** An x86 template depends on whether the line loads and stores. */
  private templateOf(entry: Line, accesses: readonly Access[]): Template {
    const directions = accesses.reduce((bits, { isStore }) => bits | (isStore ? 2 : 1), 0);
    return this.templates.get(directions ? entry.code + directions : entry.code, () =>
      this.instructionSet.describe(entry.text.trim(), bitsOf(entry), accesses),
    );
  }
}
