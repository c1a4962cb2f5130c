import type { State } from '../../state/state';
import { ADDRESS_LIMIT, type GuestMemory, MEMORY_LIMIT, Page, pageAfter, pageOf } from '../hart/memory';
import { Access } from '../hart/regions';
import type { Call, Handlers } from './call';
import { fail } from './errno';
import type { FileSystem } from './file-system';
import type { Journal } from './journal';
import { MAPPING_CEILING } from './loader';
import { Sys } from './numbers';

const enum Mapping {
  Shared = 1,
  Fixed = 0x10,
  Anonymous = 0x20,
  NoReserve = 0x4000,
  FixedIfFree = 0x100000,
}

const MAY_MOVE = 1;
const DONT_NEED = 4;
const ANY_ACCESS = Access.Read | Access.Write | Access.Execute;
/** A larger request fails, as one for more than the machine has does on Linux. Untouched pages cost nothing. */
const LARGEST_REQUEST = 8 * MEMORY_LIMIT;

/** The calls that shape the address space. */
export function memoryCalls(
  state: State,
  call: Call,
  memory: GuestMemory,
  { journal, files, heapStart }: { journal: Journal; files: FileSystem; heapStart: number },
): Handlers {
  const { regions } = memory;
  const heap = state.variables({ end: heapStart });
  const isFree = (first: number, end: number): boolean =>
    end <= pageOf(ADDRESS_LIMIT) && regions.within(first, end).length === 0;
  const findFree = (pages: number): number =>
    regions.findFree(pages, pageOf(MAPPING_CEILING)) ?? fail('ENOMEM');

  /** The pages that the first two arguments name. */
  function range(): [first: number, end: number] {
    const [address, length] = [call.unsigned(0), call.unsigned(1)];
    if (address % Page.Bytes !== 0 || address + length > ADDRESS_LIMIT) fail('EINVAL');
    return [pageOf(address), pageAfter(address + length)];
  }

  const isMapped = (): boolean =>
    memory.extent(call.unsigned(0), call.unsigned(1), Access.None) === call.unsigned(1);

  function moveBreak(): number {
    const wanted = call.unsigned(0);
    const [from, to] = [pageAfter(heap.end), pageAfter(wanted)];
    if (wanted < heapStart || wanted - heap.end > LARGEST_REQUEST || !isFree(from, to)) return heap.end;
    if (to > from) memory.allow(from, to, Access.Write);
    if (to < from) memory.unmap(to, from);
    return (heap.end = wanted);
  }

  function map(): number {
    const [length, allowed, flags] = [call.unsigned(1), call.int(2) & ANY_ACCESS, call.int(3)];
    const [hint, pages, offset] = [pageOf(call.unsigned(0)), pageAfter(length), call.unsigned(5)];
    if (length === 0 || offset % Page.Bytes !== 0 || !Number.isSafeInteger(offset)) fail('EINVAL');
    if (length > LARGEST_REQUEST && allowed & Access.Write && !(flags & Mapping.NoReserve)) fail('ENOMEM');
    const isUsable = hint > 0 && isFree(hint, hint + pages);
    if (flags & Mapping.FixedIfFree && !isUsable) fail('EEXIST');
    const first = flags & Mapping.Fixed ? range()[0] : isUsable ? hint : findFree(pages);
    let content: Uint8Array | undefined;
    if (!(flags & Mapping.Anonymous)) {
      // A file is mapped as a copy, so writes could never reach it.
      if (flags & Mapping.Shared && allowed & Access.Write) fail('ENODEV');
      if (length >= MEMORY_LIMIT) fail('ENOMEM');
      const reply = journal.ask(() => files.file(call.int(4)).read(pages * Page.Bytes, offset));
      if (reply.result < 0) return reply.result;
      content = reply.bytes;
    }
    memory.unmap(first, first + pages);
    if (content && !memory.write(first * Page.Bytes, content)) fail('ENOMEM');
    memory.allow(first, first + pages, allowed);
    return first * Page.Bytes;
  }

  function remap(): number {
    const [first, end] = range();
    const pages = pageAfter(call.unsigned(2));
    if (pages === 0 || first === end || (call.int(3) & ~MAY_MOVE) !== 0) fail('EINVAL');
    if (!isMapped()) fail('EFAULT');
    if (call.unsigned(2) > LARGEST_REQUEST) fail('ENOMEM');
    const { allowed } = regions.at(first)!;
    if (first + pages <= end) memory.unmap(first + pages, end);
    else if (isFree(end, first + pages)) memory.allow(end, first + pages, allowed);
    else {
      const target = call.int(3) & MAY_MOVE ? findFree(pages) : fail('ENOMEM');
      if (!memory.copy(first, end, target)) fail('ENOMEM');
      memory.allow(target, target + pages, allowed);
      memory.unmap(first, end);
      return target * Page.Bytes;
    }
    return first * Page.Bytes;
  }

  return {
    [Sys.Brk]: moveBreak,
    [Sys.Mmap]: map,
    [Sys.Mremap]: remap,
    [Sys.Munmap]() {
      memory.unmap(...range());
      return 0;
    },
    [Sys.Mprotect]() {
      const [first, end] = range();
      if (!isMapped()) fail('ENOMEM');
      memory.allow(first, end, call.int(2) & ANY_ACCESS);
      return 0;
    },
    [Sys.Madvise]() {
      if (call.int(2) === DONT_NEED) memory.clear(...range());
      return 0;
    },
  };
}
