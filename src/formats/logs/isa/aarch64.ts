/** An AArch64 instruction from its text, as Capstone (for QEMU) or gem5 prints it. */
import { Flag, Kind } from '../../../trace/record';
import { type Operation, type Template, operationOf } from '../step';
import { LENGTH, describeAccess, isAarch64Access } from './aarch64-accesses';
import { type Gem5Hints, Id, idsIn, registersIn } from './aarch64-registers';

const NO_EFFECT = /^(?:nop|hint|bti|yield|wf[ei]|sevl?|prfu?m|clrex|(?:pac|aut)i[ab](?:sp|z)|xpaclri|dc|ic)$/;
const SERIAL = /^(?:svc|hvc|smc|brk|hlt|udf|isb|eret(?:a[ab])?|msr|sys|tlbi|at)$/;
const COMPARE = /^(?:cmp|cmn|tst|ccm[pn]|fc?cmpe?|ptest)$/;
const SETS_FLAGS = /^(?:adds|subs|ands|bics|adcs|sbcs|negs|ngcs|while..)$/;
const READS_FLAGS = /^(?:f?csel|cs(?:inc|inv|neg|etm?)|cin[cv]|cneg|ccm[pn]|fccmpe?|(?:adc|sbc|ngc)s?)$/;
/** These keep part of their destination, or add to it. */
const MERGES =
  /^(?:movk|bf(?:i|m|c|xil)|ins|bi[tf]|bsl|f?ml[as]|[su]ml[as]l2?|[su]r?sra|s[lr]i|tbx|[su]dot|\w+n2)$/;

const KINDS: [RegExp, Kind, number?][] = [
  [/^[su]div$/, Kind.Div],
  [/^fn?m(?:add|sub)$|^fml[as]/, Kind.FMul, Flag.Variant],
  [/^fn?mul/, Kind.FMul],
  [/^fdiv/, Kind.FDiv],
  [/^fsqrt/, Kind.FDiv, Flag.Variant],
  [/^f(?:mov|abs|neg)$/, Kind.FAdd, Flag.Variant],
  [/^[su]?m(?:ul|add|sub|neg|l[as])[lh]?2?$/, Kind.Mul],
];

export const looksLikeAarch64 = (text: string): boolean =>
  /^[a-z][\w.]* +(?:[xw](?:\d+|zr)\b|sp, [sx#]|v\d+\.)|^b\.[a-z]{2} /.test(text);

export const looksLikeArm32 = (text: string): boolean => /^[a-z][\w.]* +\{?r\d+(?:, |!|\})/.test(text);

const templateOf = (operation: Operation): Template => ({ operations: [operation], length: LENGTH });

export function describeAarch64(text: string, gem5?: Gem5Hints): Template {
  // gem5 names a target's symbol, which could pass for a register.
  const [, mnemonic, operands] = /^(\S*)\s*(.*)$/.exec(text.replace(/<.*>/, ''))!;
  if (isAarch64Access(mnemonic)) return describeAccess(mnemonic, operands, gem5);
  const ids = idsIn(registersIn(operands));
  const control = describeControl(mnemonic, ids);
  if (control) return templateOf(control);
  if (NO_EFFECT.test(mnemonic)) return templateOf(operationOf(Kind.Nop));
  if (/^d[ms]b$/.test(mnemonic)) return templateOf(operationOf(Kind.Fence));
  if (SERIAL.test(mnemonic)) {
    const operation = operationOf(Kind.Alu, { flags: Flag.Serial, dataSources: ids });
    return { ...templateOf(operation), resumes: mnemonic.startsWith('eret') };
  }
  return templateOf(describeComputation(mnemonic, operands, gem5));
}

function describeControl(mnemonic: string, ids: number[]): Operation | undefined {
  if (/^bc?\./.test(mnemonic)) return operationOf(Kind.Branch, { dataSources: [Id.Flags] });
  if (/^[ct]bn?z$/.test(mnemonic)) return operationOf(Kind.Branch, { dataSources: ids });
  if (/^ret(?:a[ab])?$/.test(mnemonic)) return operationOf(Kind.Return, { dataSources: [ids[0] ?? Id.Link] });
  const [jump, links, indirect] = /^b(l)?(r(?:a[ab]z?)?)?$/.exec(mnemonic) ?? [];
  if (!jump) return undefined;
  return operationOf(links ? Kind.Call : Kind.Jump, {
    flags: indirect ? Flag.Indirect : 0,
    dataSources: indirect ? ids : [],
    destinations: links ? [Id.Link] : [],
  });
}

function describeComputation(mnemonic: string, operands: string, gem5?: Gem5Hints): Operation {
  const registers = registersIn(operands);
  const setsFlags = SETS_FLAGS.test(mnemonic);
  // gem5 prints a comparison as the arithmetic that it is, without the zero register that takes the result.
  const operandCount = operands
    .split(',')
    .filter((operand) => !/^\s*(?:LS|ASR|ROR|[SU]XT)/.test(operand)).length;
  const onlyCompares = COMPARE.test(mnemonic) || (gem5 !== undefined && setsFlags && operandCount === 2);
  const destinations = onlyCompares ? [] : idsIn(registers.slice(0, 1));
  const merges = MERGES.test(mnemonic) || /^[^,]*\[\d+\],/.test(operands);
  const dataSources = idsIn(registers.slice(onlyCompares || merges ? 0 : 1));
  if (onlyCompares || setsFlags) destinations.push(Id.Flags);
  if (READS_FLAGS.test(mnemonic)) dataSources.push(Id.Flags);

  const usesVectors = idsIn(registers).some((id) => id >= Id.FirstVector && id < Id.Flags);
  const [, named, flags = 0] = KINDS.find(([pattern]) => pattern.test(mnemonic)) ?? [];
  const usesFloatUnit =
    usesVectors || (gem5 !== undefined && gem5.kind >= Kind.FAdd && gem5.kind <= Kind.FDiv);
  const kind =
    named === Kind.Mul && usesFloatUnit ? Kind.FMul : (named ?? (usesFloatUnit ? Kind.FAdd : Kind.Alu));
  return operationOf(kind, { flags, dataSources, destinations });
}

/** For what the disassembler prints as bytes: an older one knows neither the atomics of Armv8.1 nor signed pointers. */
export function describeAarch64Word(bits: number): Template {
  const is = (mask: number, match: number): boolean => (bits & mask) >>> 0 === match;
  const [rt, rn, rs] = [bits & 31, (bits >> 5) & 31, (bits >> 16) & 31];
  const width = bits >>> 30;
  const letter = width === 3 ? 'x' : 'w';
  const suffix = ['b', 'h', '', ''][width];
  const address = `[${rn === 31 ? 'sp' : `x${rn}`}]`;
  const pair = `${letter}${rs}, ${letter}${rt}, ${address}`;
  if (is(0x3fa07c00, 0x08a07c00)) return describeAarch64(`cas${suffix} ${pair}`);
  if (is(0x3ffffc00, 0x38bfc000)) return describeAarch64(`ldapr${suffix} ${letter}${rt}, ${address}`);
  if (is(0x3f200c00, 0x38200000)) return describeAarch64(`swp${suffix} ${pair}`);
  if (is(0xfe9f0000, 0xd61f0000)) {
    const form = (bits >> 21) & 3;
    return describeAarch64(form === 2 ? 'ret' : `${form === 1 ? 'blr' : 'br'} x${rn}`);
  }
  return {
    ...templateOf(operationOf(Kind.Load, { size: 1 })),
    scatters: true,
    warning:
      'QEMU could not disassemble some instructions: they count as alu, or as their accesses, and depend on nothing.',
  };
}
