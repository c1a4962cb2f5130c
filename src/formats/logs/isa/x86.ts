/** An x86 instruction from AT&T text, as QEMU prints it. The log tells whether its memory operand is read or written. */
import { Flag, Kind, Register } from '../../../trace/record';
import { type Access, type Operation, type Template, operationOf } from '../step';
import { Id, readsFlags, writesFlags, x86IdsIn, x86RegistersIn } from './x86-registers';

const LOADED = Register.FirstTemporary;
const SUFFIX_BYTES: Partial<Record<string, number>> = { b: 1, w: 2, l: 4, d: 4, q: 8 };

const INSTRUCTION = /^((?:(?:lock|rep\w*|notrack|bnd|data16) )*)(\S*)\s*(.*)$/;
const STRING = /^(?:movs|stos|lods|scas|cmps)[bwlq]$/;
const ONLY_READS = /^(?:(?:cmp|test|bt|push)[bwlq]?|v?u?comis[sd]|v?ptest)$/;
const ONLY_WRITES =
  /^(?:mov(?![hl]p)|lea|set|pop|cvtt?[sp]|pmov|pshuf[dhl]|bs[fr]|[tl]zcnt|bls|v(?!fn?m)|(?:s[ah][lr]|ror)x)/;

const KINDS: [RegExp, Kind, number?][] = [
  [/^i?div[bwlq]?$/, Kind.Div],
  [/^i?mulx?[bwlq]?$/, Kind.Mul],
  [/^vfn?m/, Kind.FMul, Flag.Variant],
  [/sqrt/, Kind.FDiv, Flag.Variant],
  [/div/, Kind.FDiv],
  [/mul/, Kind.FMul],
];

const WARNING =
  'x86 text gives no micro-ops: an instruction is a load, one operation and a store, with the implicit registers of the common ones.';

export const looksLikeX86 = (text: string): boolean =>
  /%(?:[re]?(?:[a-d]x|[sd]i|bp)|[re][si]p|[a-d]l|[xyz]mm\d+)\b/.test(text);

interface Parsed {
  mnemonic: string;
  operands: string[];
  /** The registers of each memory operand. */
  addresses: number[][];
  loads: boolean;
  stores: boolean;
}

const isRegister = (operand: string): boolean => /^\*?%(?:\w+|st\(\d\))$/.test(operand);

export function describeX86(text: string, bits: number, accesses: readonly Access[]): Template {
  const [, prefixes, mnemonic, list] = INSTRUCTION.exec(text)!;
  const operands = list.match(/(?:[^,(\s]|\([^)]*\))+/g) ?? [];
  const parsed: Parsed = {
    mnemonic,
    operands,
    addresses: operands.filter((operand) => !isRegister(operand) && operand[0] !== '$').map(x86IdsIn),
    loads: accesses.some(({ isStore }) => !isStore),
    stores: accesses.some(({ isStore }) => isStore),
  };
  const isLocked = prefixes.includes('lock') || mnemonic.startsWith('xchg');
  return {
    operations: describeStackOrControl(parsed) ?? describeOther(parsed, isLocked),
    length: /^j(?!mp)/.test(mnemonic) ? branchLength(bits) : 0,
    repeats: prefixes.includes('rep'),
    resumes: mnemonic.startsWith('iret'),
    mayFail: true,
    warning: WARNING,
  };
}

function branchLength(bits: number): number {
  const first = bits & 0xff;
  if (first === 0x0f) return 6;
  return first >> 4 === 7 || first === 0xe3 ? 2 : 1 + (((bits >> 8) & 0xff) === 0x0f ? 6 : 2);
}

function describeStackOrControl({ mnemonic, operands, addresses, loads }: Parsed): Operation[] | undefined {
  const size = /^(?:push|pop|call|ret|leave|jmp)[wl]$/.test(mnemonic) ? SUFFIX_BYTES[mnemonic.slice(-1)] : 8;
  const stack = { addressSources: [Id.StackPointer], size };
  const step = operationOf(Kind.Alu, { dataSources: [Id.StackPointer], destinations: [Id.StackPointer] });
  const registers = operands.filter(isRegister).flatMap(x86IdsIn);
  const fetch = loads
    ? [operationOf(Kind.Load, { addressSources: addresses[0], size, destinations: [LOADED] })]
    : [];
  const dataSources = loads ? [LOADED] : registers;
  const target = { dataSources, flags: dataSources.length > 0 ? Flag.Indirect : 0 };
  const pop = (destinations: number[]): Operation[] => [
    operationOf(Kind.Load, { ...stack, destinations }),
    step,
  ];

  if (/^l?jmp/.test(mnemonic)) return [...fetch, operationOf(Kind.Jump, target)];
  if (/^j[er]?cxz|^loop/.test(mnemonic)) return [operationOf(Kind.Branch, { dataSources: [Id.Counter] })];
  if (mnemonic.startsWith('j')) return [operationOf(Kind.Branch, { dataSources: [Id.Flags] })];
  if (/^l?call/.test(mnemonic))
    return [...fetch, operationOf(Kind.Store, stack), step, operationOf(Kind.Call, target)];
  if (/^l?ret/.test(mnemonic)) return [...pop([LOADED]), operationOf(Kind.Return, { dataSources: [LOADED] })];
  if (mnemonic.startsWith('push'))
    return [...fetch, operationOf(Kind.Store, { ...stack, dataSources }), step];
  if (/^popf?[wlq]?$/.test(mnemonic) && addresses.length === 0) return pop(registers);
  if (!mnemonic.startsWith('leave')) return undefined;
  const unwind = operationOf(Kind.Alu, { dataSources: [Id.FramePointer], destinations: [Id.StackPointer] });
  return [unwind, ...pop([Id.FramePointer])];
}

function describeOther(parsed: Parsed, isLocked: boolean): Operation[] {
  const { mnemonic, operands, addresses, loads, stores } = parsed;
  if (/^(?:nop|endbr|pause|prefetch|vzero)/.test(mnemonic)) return [operationOf(Kind.Nop)];
  if (/^[lms]fence/.test(mnemonic)) return [operationOf(Kind.Fence)];
  if (/^(?:sys|int|iret|cpuid|hlt|xgetbv|rdtsc)/.test(mnemonic))
    return [operationOf(Kind.Alu, { flags: Flag.Serial })];

  const { dataSources, destinations } = registersOf(parsed);
  const size = sizeOf(parsed);
  const [from, to] = [addresses[0], addresses.at(-1)].map((addressSources) => ({ addressSources, size }));
  if (isLocked && loads) return [operationOf(Kind.Atomic, { ...to, dataSources, destinations })];
  if (/^v?mov/.test(mnemonic) && !STRING.test(mnemonic) && loads !== stores)
    return [
      loads
        ? operationOf(Kind.Load, { ...from, dataSources, destinations })
        : operationOf(Kind.Store, { ...to, dataSources }),
    ];

  const usesVectors =
    x86IdsIn(operands.join()).some((id) => id >= Id.FirstVector) || mnemonic.startsWith('f');
  const [, kind = usesVectors ? Kind.FAdd : Kind.Alu, flags] =
    KINDS.find(([pattern]) => pattern.test(mnemonic)) ?? [];
  const inputs = loads ? [LOADED, ...dataSources] : dataSources;
  const load = loads ? [operationOf(Kind.Load, { ...from, destinations: [LOADED] })] : [];
  if (STRING.test(mnemonic)) {
    const pointers = addresses.flat();
    const store = stores ? [operationOf(Kind.Store, { ...to, dataSources: inputs })] : [];
    const advance = {
      dataSources: [...pointers, ...(stores ? [] : inputs)],
      destinations: [...pointers, ...destinations],
    };
    return [...load, ...store, operationOf(Kind.Alu, advance)];
  }
  const outputs = stores ? [LOADED, ...destinations] : destinations;
  const store = stores ? [operationOf(Kind.Store, { ...to, dataSources: [LOADED] })] : [];
  return [...load, operationOf(kind, { flags, dataSources: inputs, destinations: outputs }), ...store];
}

/** The last operand is the destination. */
function registersOf({ mnemonic, operands, addresses }: Parsed): {
  dataSources: number[];
  destinations: number[];
} {
  const named = operands.map((operand) => (isRegister(operand) ? x86IdsIn(operand) : []));
  const last = named.at(-1) ?? [];
  const onlyReads = ONLY_READS.test(mnemonic);
  const onlyWrites =
    !onlyReads && (ONLY_WRITES.test(mnemonic) || (mnemonic.startsWith('imul') && operands.length === 3));
  const clears = /^v?p?(?:xor|sub)(?!s)/.test(mnemonic) && operands.length > 1 && operands[0] === operands[1];
  let dataSources = clears ? [] : (onlyWrites ? named.slice(0, -1) : named).flat();
  let destinations = onlyReads ? [] : [...last];
  if (mnemonic.startsWith('lea')) dataSources = addresses.flat();
  else if (/^x(?:chg|add)/.test(mnemonic)) destinations = named.flat();
  else if (/^i?(?:mul|div)[bwlq]?$/.test(mnemonic) && operands.length === 1) {
    dataSources.push(Id.Accumulator, ...(mnemonic.includes('div') ? [Id.Data] : []));
    destinations = [Id.Accumulator, Id.Data];
  } else if (/^(?:c(?:[bwl]t[wlqd]|qto)$|cmpxchg)/.test(mnemonic)) {
    dataSources.push(Id.Accumulator);
    destinations.push(/t[do]$/.test(mnemonic) ? Id.Data : Id.Accumulator);
  }
  if (readsFlags(mnemonic)) dataSources.push(Id.Flags);
  if (writesFlags(mnemonic)) destinations.push(Id.Flags);
  return { dataSources, destinations };
}

/** Of the memory operand. */
function sizeOf({ mnemonic, operands }: Parsed): number {
  const widest = Math.max(
    0,
    ...operands
      .filter(isRegister)
      .flatMap(x86RegistersIn)
      .map(({ size }) => size),
  );
  const letter =
    /^mov[sz]([bwl])[wlq]$|broadcast([bwdq])$|^v?(?:mov|pinsr|pextr)([bwdq])$|cvtsi2s[sd]([lq])$/.exec(
      mnemonic,
    );
  if (letter) return SUFFIX_BYTES[letter.slice(1).join('')]!;
  if (mnemonic.startsWith('set')) return 1;
  const scalar = /cvtt?s([sd])2|[^p]s([sd])$/.exec(mnemonic);
  if (scalar && widest >= 16) return (scalar[1] ?? scalar[2]) === 's' ? 4 : 8;
  if (/mov[hl]p/.test(mnemonic)) return 8;
  if (mnemonic.startsWith('f')) return { s: 4, l: 8, t: 10, w: 2 }[mnemonic.slice(-1)] ?? 8;
  return widest >= 16 ? widest : (SUFFIX_BYTES[mnemonic.slice(-1)] ?? (widest || 1));
}
