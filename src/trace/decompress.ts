import type { Blocks } from './byte-stream';
import { gunzip, unxz, unzstd } from './decompress-library';
import { findProgram, pipeThrough, xzContentSize } from './decompress-program';
import { InputError } from './input-error';
import type { Trace } from './trace';

export type Compression = Trace['compression'];

/** Each pattern is matched against the first bytes in hexadecimal. */
const MAGIC_NUMBERS: [Compression, RegExp][] = [
  ['gzip', /^1f8b08/],
  ['xz', /^fd377a585a00/],
  // The second is a skippable frame, which pzstd writes first.
  ['zstd', /^(28b52ffd|5.2a4d18)/],
];

export function compressionOf(head: Uint8Array): Compression {
  const start = Buffer.from(head.subarray(0, 8)).toString('hex');
  return MAGIC_NUMBERS.find(([, pattern]) => pattern.test(start))?.[0] ?? 'none';
}

interface Origin {
  path: string;
  /** The file's first 16 bytes or more. */
  magic: Uint8Array;
  /** Its last 4 bytes. A pipe has none, and cannot be read a second time. */
  tail: Buffer | undefined;
}

interface Content {
  blocks: Blocks;
  /** In bytes, where the file states it. It can fall short: gzip's wraps at 4 GiB, and a file may have several parts. */
  size?: number;
}

export function decompress(
  compression: Exclude<Compression, 'none'>,
  stored: Blocks,
  origin: Origin,
): Content {
  const { blocks, size } = start(compression, stored, origin);
  return { blocks: explainFaults(blocks, compression, origin.path), size };
}

function start(compression: Exclude<Compression, 'none'>, stored: Blocks, origin: Origin): Content {
  if (compression === 'gzip') return { blocks: gunzip(stored), size: origin.tail?.readUInt32LE() };
  const program = findProgram(compression);
  if (compression === 'zstd') {
    const blocks = program ? pipeThrough(program, ['-dcq', '--long=31'], stored) : unzstd(stored);
    return { blocks, size: zstdContentSize(Buffer.from(origin.magic)) };
  }
  if (!program) return { blocks: unxz(stored, origin.path) };
  return {
    // More threads would hold whole blocks in memory, and take the processor from the core.
    blocks: pipeThrough(program, ['-dc', '-T1'], stored),
    size: origin.tail ? xzContentSize(program, origin.path) : undefined,
  };
}

/** The first frame's Frame_Content_Size (RFC 8878, 3.1.1.1), if it is large enough to matter. */
function zstdContentSize(header: Buffer): number | undefined {
  const descriptor = header[4];
  const at = (descriptor & 0x20 ? 5 : 6) + [0, 1, 2, 4][descriptor & 3];
  const width = [0, 0, 4, 6][descriptor >> 6];
  return header[0] === 0x28 && width > 0 && at + width <= header.length
    ? header.readUIntLE(at, width)
    : undefined;
}

async function* explainFaults(blocks: Blocks, compression: Compression, file: string): Blocks {
  let bytes = 0;
  try {
    for await (const block of blocks) {
      bytes += block.length;
      yield block;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { message } = error as Error;
    const place = `after ${bytes.toLocaleString('en-US')} unpacked bytes`;
    const reason = /unexpected (end|EOF)|premature end/i.test(message)
      ? `the file is truncated: its ${compression} data breaks off ${place}`
      : `the ${compression} data cannot be unpacked ${place}: ${message}`;
    throw new InputError(reason, { file });
  }
}
