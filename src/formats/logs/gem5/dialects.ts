/** How gem5 prints each instruction set. A log does not name its own. */
import { Kind } from '../../../trace/record';
import { describeAarch64, looksLikeAarch64 } from '../isa/aarch64';
import { describeRiscvText, looksLikeRiscv } from '../isa/riscv-text';
import { describeX86MicroOp, looksLikeX86MicroOp } from '../isa/x86-micro-ops';
import { Memo } from '../memo';
import type { Operation, Template } from '../step';
import { type Gem5Line, kindOfClass } from './line';

export interface Dialect {
  readonly pcShift: number;
  readonly warnings: readonly string[];
  readonly recognises: (text: string) => boolean;
  /** The same text and class give the same template, unless the dialect says otherwise. */
  describe(entry: Gem5Line): Template;
  /** Whether `D=` is the value of a line's only operation. */
  showsValue(operation: Operation): boolean;
}

const isPlainAccess = ({ kind, destinations, size }: Operation): boolean =>
  size <= 8 && destinations.length === (kind === Kind.Load ? 1 : kind === Kind.Store ? 0 : -1);

function riscv(): Dialect {
  const templates = new Memo<Template>();
  return {
    pcShift: 1,
    warnings: [],
    recognises: looksLikeRiscv,
    describe: ({ text, opClass }) => templates.get(text, () => describeRiscvText(text, kindOfClass(opClass))),
    showsValue: (operation) =>
      operation.size > 0 ? isPlainAccess(operation) : operation.destinations.length > 0,
  };
}

function aarch64(): Dialect {
  const templates = new Memo<Template>();
  /** What each plain `ldr` and `str` has shown of itself so far. */
  const evidence = new Memo<{ isWide: boolean }>();
  return {
    pcShift: 2,
    warnings: [
      'gem5 prints 4-byte and 8-byte AArch64 accesses alike: one counts as 4 bytes until its value or its scale shows 8.',
      'gem5 prints some floating-point and vector operands as integer registers, or not at all, so their dependences are approximate.',
    ],
    recognises: looksLikeAarch64,
    describe({ text, opClass, tail = '', pc, symbol }) {
      const known = tail.includes(' A=')
        ? evidence.get((pc ?? symbol)!, () => ({ isWide: false }))
        : undefined;
      if (known) known.isWide ||= /D=0x(?!0{8})[\da-f]{16}\b/.test(tail);
      const isWide = known?.isWide ?? false;
      const isVector = opClass.startsWith('Float') || /D=(?:0x)?\[|IsVector|IsFloating/.test(tail);
      return templates.get(`${+isWide}${+isVector}${text}`, () =>
        describeAarch64(text, { isWide, isVector, ...kindOfClass(opClass) }),
      );
    },
    showsValue: isPlainAccess,
  };
}

function x86(): Dialect {
  const templates = new Memo<Template>();
  return {
    pcShift: 0,
    warnings: [
      "gem5 does not print x86 flags: their readers and writers are inferred from the instruction's name.",
    ],
    recognises: looksLikeX86MicroOp,
    describe: ({ text, opClass }) =>
      templates.get(text, () => describeX86MicroOp(text, kindOfClass(opClass))),
    // A byte may belong to the second lane of its register, and `D=` of other micro-ops may be the flags.
    showsValue: (operation) => operation.size > 1 && isPlainAccess(operation),
  };
}

export const createDialects = (): Dialect[] => [riscv(), aarch64(), x86()];
