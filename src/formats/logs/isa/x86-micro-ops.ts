/** One of gem5's x86 micro-ops, from text such as `POP_R : ld t1, SS:[rsp]`. */
import { Flag, Kind } from '../../../trace/record';
import { type Operation, type Template, operationOf } from '../step';
import { Id, readsFlags, writesFlags, x86IdsIn, x86RegistersIn } from './x86-registers';

const MICRO_OP = /^([A-Z]\w*) : (\w+)\s*(.*)$/;
/** They only move data about, within an instruction that may set the flags. */
const LEAVES_FLAGS = /^(?:limm|rdip|lea|movi?|[sz]exti?|mul1\w+|mulel|br)$/;
/** Their first operand is a source, and so the result goes elsewhere. */
const NO_DESTINATION = /^(?:wrip|mul1|div1|wru?flags|mcmpf2rf|compfp)/;

export const looksLikeX86MicroOp = (text: string): boolean => MICRO_OP.test(text);

/** `stated` is what the line's class says. */
export function describeX86MicroOp(text: string, stated: Pick<Operation, 'kind' | 'flags'>): Template {
  const [, macro, name, operands] = MICRO_OP.exec(text) ?? [];
  if (macro === undefined) {
    // An instruction without microcode, or a heading, whose registers are not to be trusted.
    const isSerial = /^(?:syscall|sysenter|int|cpuid|hlt|gem5|m5)/i.test(text);
    const kind = /^(?:nop|hint|endbr|pause|prefetch)/i.test(text) ? Kind.Nop : Kind.Alu;
    return { operations: [operationOf(kind, { flags: isSerial ? Flag.Serial : 0 })], length: 0 };
  }
  const mnemonic = macro.split('_')[0].toLowerCase();
  const isAccess = /^(?:ld|st)/.test(name) && operands.includes('[') && !mnemonic.startsWith('prefetch');
  const isConditional = /^(?:j(?!mp)|loop)/.test(mnemonic);
  const immediate = isConditional && name === 'limm' ? /0x[\da-f]+$/.exec(operands)?.[0] : undefined;
  return {
    operations: [isAccess ? access(mnemonic, name, operands) : computation(macro, name, operands, stated)],
    length: 0,
    displacement: immediate === undefined ? undefined : Number(BigInt.asIntN(32, BigInt(immediate))),
    resumes: mnemonic === 'iret',
  };
}

function access(mnemonic: string, name: string, operands: string): Operation {
  const [before, address] = operands.split('[');
  const data = x86RegistersIn(before);
  const ids = data.flatMap((register) => register.ids);
  // The name of a floating-point register does not give the size.
  const isSingle = name.includes('fp') && /ss$|^cvtss|^movd$/.test(mnemonic) && mnemonic !== 'cvtsd2ss';
  const size = isSingle ? 4 : data.reduce((sum, register) => sum + register.size, 0) || 1;
  const fields = { addressSources: x86IdsIn(address), size };
  return name.startsWith('ld')
    ? operationOf(Kind.Load, { ...fields, destinations: ids })
    : operationOf(Kind.Store, { ...fields, dataSources: ids });
}

function computation(
  macro: string,
  name: string,
  operands: string,
  stated: Pick<Operation, 'kind' | 'flags'>,
): Operation {
  const mnemonic = macro.split('_')[0].toLowerCase();
  if (name.endsWith('fence')) return operationOf(Kind.Fence);
  if (name.startsWith('wrip')) return transfer(macro, x86IdsIn(operands));
  const [first, ...rest] = operands.split(',');
  const hasDestination = !NO_DESTINATION.test(name);
  const destinations = hasDestination ? x86IdsIn(first) : [];
  // A move names its destination as a source too, but only a narrow or conditional one keeps any of it.
  const isPlainMove =
    /^movi?$/.test(name) && !readsFlags(mnemonic) && (x86RegistersIn(first)[0]?.size ?? 0) >= 4;
  const dataSources = x86IdsIn(hasDestination ? rest.slice(isPlainMove ? 1 : 0).join() : operands);
  if (/^(?:mul1|div[12])/.test(name)) destinations.push(Id.Product);
  if (/^(?:mule|div[2qr])/.test(name)) dataSources.push(Id.Product);
  if (writesFlags(mnemonic) && !LEAVES_FLAGS.test(name)) destinations.push(Id.Flags);
  if (readsFlags(mnemonic) && /^(?:mov|adc|sbb|rc[lr])i?$/.test(name)) dataSources.push(Id.Flags);
  // The machine's latency is that of a whole multiplication or division, so only its first micro-op takes it.
  const integer = name.startsWith('mul1') ? Kind.Mul : name.startsWith('div1') ? Kind.Div : Kind.Alu;
  const isFloat = stated.kind >= Kind.FAdd && stated.kind <= Kind.FDiv;
  return operationOf(isFloat ? stated.kind : integer, {
    flags: isFloat ? stated.flags : 0,
    dataSources,
    destinations,
  });
}

function transfer(macro: string, dataSources: number[]): Operation {
  const flags = macro.endsWith('_I') ? 0 : Flag.Indirect;
  if (macro.startsWith('JMP')) return operationOf(Kind.Jump, { flags, dataSources });
  if (macro.startsWith('CALL')) return operationOf(Kind.Call, { flags, dataSources });
  if (macro.startsWith('RET')) return operationOf(Kind.Return, { dataSources });
  if (/^(?:J|LOOP)/.test(macro)) return operationOf(Kind.Branch, { dataSources: [...dataSources, Id.Flags] });
  // The entry to a trap handler, or the return from one.
  return operationOf(Kind.Alu, { flags: Flag.Serial, dataSources });
}
