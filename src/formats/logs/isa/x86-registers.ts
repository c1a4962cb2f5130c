/** x86 registers. A part of a register stands for the whole. */

export const enum Id {
  Accumulator = 0,
  Counter = 1,
  Data = 2,
  StackPointer = 4,
  FramePointer = 5,
  SourceIndex = 6,
  DestinationIndex = 7,
  Flags = 16,
  /** Where gem5's multiply and divide micro-ops leave their results. */
  Product = 17,
  /** Two numbers each, since gem5 keeps the halves apart. */
  FirstVector = 32,
  FirstMmx = 96,
  FirstFloat = 104,
  FirstMicrocode = 112,
  FirstMicrocodeFloat = 144,
}

export interface X86Register {
  /** None for gem5's zero register. */
  ids: number[];
  size: number;
}

const LEGACY = ['ax', 'cx', 'dx', 'bx', 'sp', 'bp', 'si', 'di'];
const SUFFIX_BYTES: Record<string, number> = { b: 1, w: 2, d: 4, '': 8 };

const NAMES = new Map<string, X86Register>();
const define = (name: string, id: number | undefined, size: number): void =>
  void NAMES.set(name, { ids: id === undefined ? [] : [id], size });

LEGACY.forEach((name, id) => {
  define(`r${name}`, id, 8);
  define(`e${name}`, id, 4);
  define(name, id, 2);
  for (const byte of id < 4 ? [`${name[0]}l`, `${name[0]}h`] : [`${name}l`]) define(byte, id, 1);
  define(`mm${id}`, Id.FirstMmx + id, 8);
  define(`mmx${id}`, Id.FirstMmx + id, 8);
  define(`st(${id})`, Id.FirstFloat + id, 8);
  define(`ufp${id}`, Id.FirstMicrocodeFloat + id, 8);
});
for (let index = 0; index < 32; index++) {
  for (const [suffix, size] of Object.entries(SUFFIX_BYTES)) {
    if (index >= 8 && index < 16) define(`r${index}${suffix}`, index, size);
    define(`t${index}${suffix}`, index === 0 ? undefined : Id.FirstMicrocode + index, size);
  }
  const id = Id.FirstVector + 2 * index;
  ['x', 'y', 'z'].forEach((letter, doublings) => define(`${letter}mm${index}`, id, 16 << doublings));
  define(`xmm${index}_low`, id, 8);
  define(`xmm${index}_high`, id + 1, 8);
}

export const x86RegistersIn = (text: string): X86Register[] =>
  (text.match(/st\(\d\)|\w+/g) ?? []).flatMap((name) => NAMES.get(name) ?? []);

export const x86IdsIn = (text: string): number[] => x86RegistersIn(text).flatMap(({ ids }) => ids);

/** By the mnemonic, in lower case. */
export const writesFlags = (mnemonic: string): boolean =>
  /^(?:(?:x?add|ad[co]x?|sub|sbb|andn?|x?or|cmp|test|inc|dec|neg|s[ah][lr]d?|r[oc][lr]|i?mul|bt[crs]?|bs[fr]|(?:tz|lz|pop)cnt|bls(?:i|r|msk)|bzhi|cmpxchg\w*|scas|cmps)[bwlq]?|v?u?comis[sd]|v?ptest|v?pcmp[ei]str[im])$/.test(
    mnemonic,
  );

export const readsFlags = (mnemonic: string): boolean => /^(?:cmov|set|adc|sbb|rc[lr])/.test(mnemonic);
