import { basename } from 'node:path';
import { InputError } from '../../trace/input-error';
import { hex } from '../../trace/words';
import type { Elf } from '../elf';
import { ADDRESS_LIMIT, type GuestMemory, Page, pageAfter, pageOf } from '../hart/memory';
import { Access } from '../hart/regions';
import { At, putNumber } from '../hart/registers';
import { longs } from './call';
import { USER_ID } from './numbers';
import { randomBytes } from './random';

export const STACK_TOP = ADDRESS_LIMIT - Page.Bytes;
/** Linux's usual limit. `setrlimit` can raise it to `STACK_ROOM`. */
export const STACK_BYTES = 8 * 2 ** 20;
export const STACK_ROOM = 2 ** 30;
/** Mappings go below this, which leaves a gap under the largest stack. */
export const MAPPING_CEILING = ADDRESS_LIMIT - 2 * STACK_ROOM;
export const STARTUP_RANDOM_BYTES = 16;

const enum Auxiliary {
  End = 0,
  Headers = 3,
  HeaderSize = 4,
  HeaderCount = 5,
  PageSize = 6,
  Base = 7,
  Flags = 8,
  Entry = 9,
  User = 11,
  EffectiveUser = 12,
  Group = 13,
  EffectiveGroup = 14,
  Capabilities = 16,
  ClockTicks = 17,
  Secure = 23,
  Random = 25,
  FileName = 31,
}

export const CLOCK_TICKS = 100;
const CAPABILITIES = [...'imafdc'].reduce((bits, letter) => bits | (1 << (letter.charCodeAt(0) - 97)), 0);
const GNU_STACK = 0x6474e551;

export const programName = (elf: Elf): string => basename(elf.path);

/** Where the heap starts. */
export const firstBreak = (elf: Elf): number =>
  pageAfter(Math.max(...elf.segments.map(({ address, memorySize }) => address + memorySize))) * Page.Bytes;

function loadSegments(elf: Elf, memory: GuestMemory): void {
  for (const { address, bytes, memorySize, readable, writable, executable } of elf.segments) {
    if (address + memorySize > MAPPING_CEILING) {
      const reason = `the segment at ${hex(address)} ends above ${hex(MAPPING_CEILING)}; link the program at a lower address`;
      throw new InputError(reason, { file: elf.path });
    }
    const [first, end] = [pageOf(address), pageAfter(address + memorySize)];
    const allowed =
      (readable ? Access.Read : 0) | (writable ? Access.Write : 0) | (executable ? Access.Execute : 0);
    const shared = memory.regions.within(first, end);
    memory.allow(first, end, allowed);
    for (const region of shared) memory.allow(region.first, region.end, allowed | region.allowed);
    if (!memory.write(address, bytes)) {
      throw new InputError('the segments hold more than 2 GiB; make the data smaller', { file: elf.path });
    }
  }
}

/** The compiler asks for it when it builds trampolines for nested functions. */
function wantsExecutableStack(
  { programHeaders: { address, entrySize, count } }: Elf,
  memory: GuestMemory,
): boolean {
  const headers = Array.from({ length: count }, (_, index) => memory.read(address + index * entrySize, 8));
  return headers.some((header) => header.readUInt32LE(0) === GNU_STACK && (header.readUInt32LE(4) & 1) !== 0);
}

/** Does what `execve` would. The program is `./NAME` wherever its file is, and its environment is empty. */
export function loadProgram(
  elf: Elf,
  args: readonly string[],
  registers: Int32Array,
  memory: GuestMemory,
): void {
  loadSegments(elf, memory);
  const allowed = Access.Write | (wantsExecutableStack(elf, memory) ? Access.Execute : 0);
  memory.allow(pageOf(STACK_TOP - STACK_BYTES), pageOf(STACK_TOP), allowed);
  let top = STACK_TOP - 8;
  const push = (bytes: Uint8Array, alignment = 1): number => {
    top = Math.floor((top - bytes.length) / alignment) * alignment;
    if (STACK_TOP - top > STACK_BYTES / 4) {
      throw new InputError('the arguments take more than 2 MiB; pass them in a file', { file: elf.path });
    }
    memory.write(top, bytes);
    return top;
  };
  const texts = [`./${programName(elf)}`, ...args];
  const pointers = texts
    .toReversed()
    .map((text) => push(Buffer.from(`${text}\0`)))
    .reverse();
  const auxiliary = [
    [Auxiliary.Headers, elf.programHeaders.address],
    [Auxiliary.HeaderSize, elf.programHeaders.entrySize],
    [Auxiliary.HeaderCount, elf.programHeaders.address === 0 ? 0 : elf.programHeaders.count],
    [Auxiliary.PageSize, Page.Bytes],
    [Auxiliary.Base, 0],
    [Auxiliary.Flags, 0],
    [Auxiliary.Entry, elf.entry],
    [Auxiliary.User, USER_ID],
    [Auxiliary.EffectiveUser, USER_ID],
    [Auxiliary.Group, USER_ID],
    [Auxiliary.EffectiveGroup, USER_ID],
    [Auxiliary.Capabilities, CAPABILITIES],
    [Auxiliary.ClockTicks, CLOCK_TICKS],
    [Auxiliary.Secure, 0],
    [Auxiliary.Random, push(randomBytes(0, STARTUP_RANDOM_BYTES), 16)],
    [Auxiliary.FileName, pointers[0]],
    [Auxiliary.End, 0],
  ];
  putNumber(registers, At.Sp, push(longs([texts.length, ...pointers, 0, 0, ...auxiliary.flat()]), 16));
  putNumber(registers, At.Pc, elf.entry);
}
