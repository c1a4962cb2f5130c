/** Small writers of ChampSim and CBP files. They share no code with the readers. */

type Integer = number | bigint;

export const SP = 6;
export const FLAGS = 25;
export const IP = 26;

export interface ChampSimRecord {
  pc: Integer;
  isBranch?: boolean;
  taken?: boolean;
  destinations?: number[];
  sources?: number[];
  /** Addresses by slot; 0 leaves a slot unused. */
  stores?: Integer[];
  loads?: Integer[];
}

/** The fields of a conditional branch, to spread into a record. */
export const conditional = (taken: boolean) => ({
  isBranch: true,
  taken,
  destinations: [IP],
  sources: [IP, FLAGS],
});

export function champSimBytes(records: ChampSimRecord[], layout: 'stock' | 'cloudsuite' = 'stock'): Buffer {
  const [size, sourcesAt, storesAt, loadsAt] = layout === 'stock' ? [64, 12, 16, 32] : [96, 14, 24, 56];
  const bytes = Buffer.alloc(records.length * size);
  records.forEach((record, index) => {
    const at = index * size;
    bytes.writeBigUInt64LE(BigInt(record.pc), at);
    bytes.set([Number(record.isBranch ?? 0), Number(record.taken ?? 0)], at + 8);
    bytes.set(record.destinations ?? [], at + 10);
    bytes.set(record.sources ?? [], at + sourcesAt);
    record.stores?.forEach((address, slot) =>
      bytes.writeBigUInt64LE(BigInt(address), at + storesAt + 8 * slot),
    );
    record.loads?.forEach((address, slot) =>
      bytes.writeBigUInt64LE(BigInt(address), at + loadsAt + 8 * slot),
    );
  });
  return bytes;
}

const CLASSES = {
  alu: 0,
  load: 1,
  store: 2,
  conditional: 3,
  jump: 4,
  indirectJump: 5,
  fp: 6,
  slowAlu: 7,
  call: 9,
  indirectCall: 10,
  return: 11,
};

export interface CbpRecord {
  pc: Integer;
  type: keyof typeof CLASSES;
  address?: Integer;
  /** As stored: the total in CBP-2025, and per register in CVP-1. */
  size?: number;
  updatesBase?: boolean;
  hasOffsetRegister?: boolean;
  /** A branch without one is not taken. */
  target?: Integer;
  sources?: number[];
  /** Each register with its new value. */
  destinations?: [number, Integer][];
}

export function cbpBytes(records: CbpRecord[], version: 'cbp2025' | 'cvp1' = 'cbp2025'): Buffer {
  const bytes: number[] = [];
  const put = (value: Integer, size: number) => {
    for (let byte = 0n; byte < size; byte++) bytes.push(Number((BigInt(value) >> (8n * byte)) & 0xffn));
  };
  for (const { pc, type, target, sources = [], destinations = [], ...access } of records) {
    put(pc, 8);
    bytes.push(CLASSES[type]);
    if (type === 'load' || type === 'store') {
      put(access.address ?? 0, 8);
      bytes.push(access.size ?? 8);
      if (version === 'cbp2025') bytes.push(Number(access.updatesBase ?? 0));
      if (version === 'cbp2025' && type === 'store') bytes.push(Number(access.hasOffsetRegister ?? 0));
    } else if (!['alu', 'fp', 'slowAlu'].includes(type)) {
      bytes.push(Number(target !== undefined));
      if (target !== undefined) put(target, 8);
    }
    bytes.push(sources.length, ...sources, destinations.length, ...destinations.map(([id]) => id));
    for (const [id, value] of destinations)
      put(value, id >= 32 && (version === 'cvp1' ? id !== 64 : id < 64) ? 16 : 8);
  }
  return Buffer.from(bytes);
}

/** An x86 loop of four instructions, whose load reads what its store has just written. */
export const champSimLoop = (iterations: number): ChampSimRecord[] =>
  Array.from({ length: iterations }, (_, index) => [
    { pc: 0x401000, destinations: [3, FLAGS], sources: [3] },
    { pc: 0x401003, sources: [3, 56], stores: [0x8000 + 8 * index] },
    { pc: 0x401006, destinations: [56], sources: [4], loads: [0x8000 + 8 * index] },
    { pc: 0x401009, ...conditional(index < iterations - 1) },
  ]).flat();

/** The same loop for AArch64. It suits both versions. */
export const cbpLoop = (iterations: number): CbpRecord[] =>
  Array.from({ length: iterations }, (_, index): CbpRecord[] => {
    const address = 0x8000 + 8 * index;
    return [
      { pc: 0x1000, type: 'slowAlu', sources: [1], destinations: [[1, address]] },
      { pc: 0x1004, type: 'store', address, sources: [1, 1] },
      { pc: 0x1008, type: 'load', address, sources: [2], destinations: [[3, address]] },
      { pc: 0x100c, type: 'conditional', sources: [3], target: index < iterations - 1 ? 0x1000 : undefined },
    ];
  }).flat();
