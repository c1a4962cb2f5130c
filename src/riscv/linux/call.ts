import { type GuestMemory, MEMORY_LIMIT } from '../hart/memory';
import { Access } from '../hart/regions';
import { At, signedAt, unsignedAt } from '../hart/registers';
import { fail } from './errno';

/** Handlers by the number of their call. Each returns what goes into a0. */
export type Handlers = Record<number, () => number>;

const PATH_BYTES = 4096;

/** The arguments of the system call at hand, and the guest memory that they point to. */
export class Call {
  constructor(
    private readonly registers: Int32Array,
    private readonly memory: GuestMemory,
  ) {}

  int(index: number): number {
    return this.registers[At.A0 + 2 * index];
  }

  /** A pointer or a size. */
  unsigned(index: number): number {
    return unsignedAt(this.registers, At.A0 + 2 * index);
  }

  signed(index: number): number {
    return signedAt(this.registers, At.A0 + 2 * index);
  }

  path(index: number): string {
    const address = this.unsigned(index);
    const bytes = this.memory.read(address, this.memory.extent(address, PATH_BYTES, Access.Read));
    if (!bytes.includes(0)) fail(bytes.length < PATH_BYTES ? 'EFAULT' : 'ENAMETOOLONG');
    return bytes.toString('utf8', 0, bytes.indexOf(0));
  }

  check(address: number, length: number, access: Access): void {
    if (length >= MEMORY_LIMIT || this.memory.extent(address, length, access) < length) fail('EFAULT');
  }

  read(address: number, length: number): Buffer {
    this.check(address, length, Access.Read);
    return this.memory.read(address, length);
  }

  /** Signed 64-bit fields. */
  readLongs(address: number, count: number): number[] {
    const bytes = this.read(address, 8 * count);
    return Array.from({ length: count }, (_, index) => Number(bytes.readBigInt64LE(8 * index)));
  }

  /** Returns 0, the result of most calls that fill a structure. */
  write(address: number, bytes: Uint8Array): number {
    this.check(address, bytes.length, Access.Write);
    return this.memory.write(address, bytes) ? 0 : fail('ENOMEM');
  }

  /** For a structure that the caller need not ask for. */
  offer(address: number, bytes: Uint8Array): number {
    return address === 0 ? 0 : this.write(address, bytes);
  }
}

/** A structure of 64-bit fields, padded with zeros to `bytes`. */
export function longs(values: readonly number[], bytes = 8 * values.length): Buffer {
  const packed = Buffer.alloc(bytes);
  values.forEach((value, index) => packed.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)), 8 * index));
  return packed;
}
