/** Encodes small programs, and starts them on the emulator. */
import { writeFileSync } from 'node:fs';
import { readElf } from '../../src/riscv/elf';
import { type EmulatorOptions, createEmulator } from '../../src/riscv/emulator';
import { ENCODINGS } from '../../src/riscv/encodings';
import { State } from '../../src/state/state';
import { fileOf } from '../formats/trace-files';

export const CODE = 0x10000;
export const DATA = 0x4000000;
export const [ZERO, RA, SP, T0, T1, S0, S1, A0, A1, A2, A7] = [0, 1, 2, 5, 6, 8, 9, 10, 11, 12, 17];

const ADDRESSES = { loadAddress: 'immediate', storeAddress: 'storeOffset' };
const PLACES = {
  rd: (value) => value << 7,
  fd: (value) => value << 7,
  rs1: (value) => value << 15,
  fs1: (value) => value << 15,
  atomicAddress: (value) => value << 15,
  csrImmediate: (value) => value << 15,
  rs2: (value) => value << 20,
  fs2: (value) => value << 20,
  fs3: (value) => value << 27,
  immediate: (value) => value << 20,
  shift: (value) => value << 20,
  csr: (value) => value << 20,
  upper: (value) => value,
  rounding: (value) => value << 12,
  storeOffset: (value) => ((value & 31) << 7) | ((value >> 5) << 25),
  branchTarget: (value) =>
    ((value >> 12) << 31) | ((value & 0x7e0) << 20) | ((value & 0x1e) << 7) | ((value & 0x800) >> 4),
  jumpTarget: (value) =>
    ((value >> 20) << 31) | ((value & 0x7fe) << 20) | ((value & 0x800) << 9) | (value & 0xff000),
};

/** Operands go in the order of the assembly language; `8(sp)` is two of them. Missing ones are 0. */
export function op(mnemonic: string, ...values: number[]) {
  const { match, operands } = ENCODINGS.find((encoding) => encoding.mnemonic === mnemonic)!;
  const places = operands.flatMap((operand) =>
    ADDRESSES[operand] ? [ADDRESSES[operand], 'rs1'] : [operand],
  );
  return values.reduce((bits, value, index) => bits | PLACES[places[index]](value), match);
}

/** Two instructions that set a register to a signed 32-bit number. */
export const li = (rd: number, value: number) => [
  op('lui', rd, (value + 0x800) & ~0xfff),
  op('addiw', rd, rd, value & 0xfff),
];

/** An argument is a number, or `{ from: register }`. */
export const systemCall = (number: number, ...args: (number | { from: number })[]) => [
  ...args.flatMap((arg, index) =>
    typeof arg === 'number' ? li(A0 + index, arg) : [op('addi', A0 + index, arg.from)],
  ),
  op('addi', A7, ZERO, number),
  op('ecall'),
];

export const exit = (code = 0) => systemCall(93, code);

export type Code = (number | number[])[];

/** An executable with `code` at CODE, and `data` at DATA followed by `zeros` zeros. */
export function executable(
  code: Code,
  data: Uint8Array = Buffer.alloc(0),
  { zeros = 0x4000, codeFlags = 5 } = {},
) {
  const text = Buffer.concat(
    code.flat().map((bits) => Buffer.from(Int32Array.of(bits).buffer, 0, (bits & 3) === 3 ? 4 : 2)),
  );
  const dataOffset = 0x2000 + (text.length & ~0xfff);
  const file = Buffer.alloc(dataOffset + data.length);
  file.write('\x7fELF\x02\x01\x01', 'latin1');
  const put = (at: number, ...words: number[]) => file.set(Buffer.from(Uint32Array.from(words).buffer), at);
  put(16, 2 | (243 << 16), 1, CODE, 0, 64, 0, 0, 0, 5, 64 | (56 << 16), 2);
  put(64, 1, codeFlags, 0x1000, 0, CODE, 0, CODE, 0, text.length, 0, text.length, 0, 0x1000);
  put(120, 1, 6, dataOffset, 0, DATA, 0, DATA, 0, data.length, 0, data.length + zeros, 0, 0x1000);
  file.set(text, 0x1000);
  file.set(data, dataOffset);
  return file;
}

export function executableFile(bytes: Uint8Array) {
  const path = `${fileOf('')}.elf`;
  writeFileSync(path, bytes, { mode: 0o755 });
  return path;
}

export function launch(path: string, options: EmulatorOptions = {}) {
  const state = new State();
  const written: Uint8Array[] = [];
  const emulator = createEmulator(state, readElf(path), {
    onOutput: (descriptor, bytes) => descriptor === 1 && written.push(bytes),
    ...options,
  });
  return {
    state,
    emulator,
    /** All that `onOutput` has had for standard output. */
    output: () => Buffer.concat(written),
    /** An integer register, signed. */
    x: (register: number) => BigInt.asIntN(64, emulator.registersBefore(emulator.executed).x[register]),
    memory: (address: number, length: number) =>
      Buffer.from(emulator.readMemoryBefore(emulator.executed, address, length)),
  };
}

export const start = (code: Code, data?: Uint8Array, options?: EmulatorOptions) =>
  launch(executableFile(executable(code, data)), options);

/** Runs `code` and then an exit that leaves every register but a7 alone. */
export function run(code: Code, data?: Uint8Array, options?: EmulatorOptions) {
  const guest = start([...code, systemCall(93)], data, options);
  while (guest.emulator.step());
  return guest;
}
