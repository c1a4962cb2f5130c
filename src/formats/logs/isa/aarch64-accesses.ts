/** AArch64 loads, stores and atomics, from their text. */
import { Kind } from '../../../trace/record';
import { type Operation, type Template, operationOf } from '../step';
import { type Gem5Hints, Id, type NamedRegister, idsIn, registersIn } from './aarch64-registers';

export const LENGTH = 4;

const ATOMIC = /^(?:cas|swp|(?:ld|st)(?:add|clr|eor|set|[su]max|[su]min))/;
const EXCLUSIVE_STORE = /^stl?x[rp]/;
const LETTER_BYTES: Partial<Record<string, number>> = { b: 1, h: 2, w: 4, s: 4, x: 8, d: 8, q: 16 };

/** Bytes for each register of gem5's micro-ops, whose register names say nothing. The rest have 8. */
const MICRO_OP_BYTES: [RegExp, number][] = [
  [/^ldfp16|^mem_neon/, 16],
  [/^(?:ldr|str)d/, 4],
];

export const isAarch64Access = (mnemonic: string): boolean => /^(?:ld|st|cas|swp|mem_neon)/.test(mnemonic);

export function describeAccess(mnemonic: string, operands: string, gem5?: Gem5Hints): Template {
  // A lane's index is in brackets too. A literal load has no address operand.
  const [, before = operands, inside = '', after = ''] = /^(.*?)\[([a-z][^\]]*)\](.*)$/.exec(operands) ?? [];
  const addressSources = idsIn(registersIn(inside));
  let data = registersIn(before);
  if (data.some(({ letter }) => letter === 'z' || letter === 'p'))
    return scalable(mnemonic, data, addressSources);
  if (ATOMIC.test(mnemonic))
    return { operations: [atomic(mnemonic, data, addressSources, gem5)], length: LENGTH };

  const mayFail = EXCLUSIVE_STORE.test(mnemonic);
  // gem5 prints the status of a single exclusive access after the data, and for a load too.
  if (gem5 && /^(?:lda?|stl?)xr/.test(mnemonic)) data = mayFail ? data.reverse() : data.slice(0, 1);
  const status = mayFail ? idsIn(data.splice(0, 1)) : [];
  if (gem5 && (gem5.isVector || mnemonic.includes('fp')))
    data = data.map((register) => ({ ...register, ids: [Id.FirstVector + ((register.ids[0] ?? 31) & 31)] }));
  if (data.length === 0) data = [{ ids: [], letter: 'x', arrangement: '' }];

  const isLoad = mnemonic.startsWith('ld') || mnemonic.endsWith('uopld');
  const isLane = /\}\[\d/.test(before);
  const size = sizeOf(mnemonic, data[0], isLane, inside, gem5);
  const operations = data.map(({ ids }, index) => {
    const access = { addressSources, size, offset: index * size };
    return isLoad
      ? operationOf(Kind.Load, { ...access, destinations: ids, dataSources: isLane ? ids : [] })
      : operationOf(Kind.Store, {
          ...access,
          dataSources: ids,
          destinations: index === data.length - 1 ? status : [],
        });
  });
  // A piece that overwrites an address register goes last, so that the others still read the old one.
  const overwrites = ({ destinations }: Operation): number => +addressSources.includes(destinations[0]);
  operations.sort((a, b) => overwrites(a) - overwrites(b));
  if (/^\s*[!,]/.test(after)) {
    const base = addressSources.slice(0, 1);
    operations.push(
      operationOf(Kind.Alu, { destinations: base, dataSources: [...base, ...idsIn(registersIn(after))] }),
    );
  }
  return { operations, length: LENGTH, mayFail };
}

/** Of one register. */
function sizeOf(
  mnemonic: string,
  register: NamedRegister,
  isLane: boolean,
  address: string,
  gem5?: Gem5Hints,
): number {
  const { letter, arrangement } = register;
  if (mnemonic.includes('_uop')) return MICRO_OP_BYTES.find(([pattern]) => pattern.test(mnemonic))?.[1] ?? 8;
  if (arrangement) {
    const lanes = isLane || mnemonic.endsWith('r') ? 1 : parseInt(arrangement) || 1;
    return lanes * LETTER_BYTES[arrangement.slice(-1)]!;
  }
  const suffix = /(?:[bh]|sw)$/.exec(mnemonic);
  if (suffix && !/^ldra/.test(mnemonic)) return LETTER_BYTES[suffix[0].slice(-1)]!;
  // gem5 names the register by bit 31 of the instruction, which is set for both sizes.
  if (gem5 && letter === 'x') return gem5.isWide || /(?:LSL|XT.) #3/.test(address) ? 8 : 4;
  return LETTER_BYTES[letter] ?? 8;
}

function atomic(
  mnemonic: string,
  data: NamedRegister[],
  addressSources: number[],
  gem5?: Gem5Hints,
): Operation {
  const isPair = mnemonic.startsWith('casp');
  const size = data.length === 0 ? 8 : sizeOf(mnemonic, data[0], false, '', gem5) * (isPair ? 2 : 1);
  const [first, second] = [data.slice(0, isPair ? 2 : 1), data.slice(isPair ? 2 : 1)].map(idsIn);
  return mnemonic.startsWith('cas')
    ? operationOf(Kind.Atomic, {
        addressSources,
        size,
        dataSources: [...first, ...second],
        destinations: first,
      })
    : operationOf(Kind.Atomic, { addressSources, size, dataSources: first, destinations: second });
}

function scalable(mnemonic: string, data: NamedRegister[], addressSources: number[]): Template {
  const size = LETTER_BYTES[mnemonic.slice(-1)] ?? 8;
  const vectors = data.filter(({ letter }) => letter === 'z');
  const operation = mnemonic.startsWith('ld')
    ? operationOf(Kind.Load, {
        addressSources,
        size,
        destinations: idsIn(vectors.length > 0 ? vectors : data),
      })
    : operationOf(Kind.Store, { addressSources, size, dataSources: idsIn(data) });
  const warning = 'An SVE access covers only the elements whose addresses the log lists.';
  return { operations: [operation], length: LENGTH, scatters: true, warning };
}
