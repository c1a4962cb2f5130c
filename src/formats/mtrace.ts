import { MtraceDecoder } from '../language/decoder';
import type { ChunkBuilder } from '../trace/chunk-builder';
import { type MicroOp, writeMicroOp } from '../trace/micro-op';
import { Flag, Kind, Word } from '../trace/record';
import type { Expectation, Preamble } from '../trace/trace';
import { type Decoder, type Format, type Head, defaultSettings } from './format';

const PROBED_BYTES = 4096;

export const mtrace: Format = {
  name: '.mtrace',
  isText: true,
  // Any text fits, since the parser can say best what is wrong with it.
  probe: (head) => ({ fit: isText(head) ? 0.5 : 0 }),
  createDecoder: (file) => new TextTraceDecoder(file),
};

function isText({ bytes }: Head): boolean {
  const start = bytes.subarray(0, PROBED_BYTES);
  return ['utf-8', 'utf-16le', 'utf-16be'].some((encoding) => {
    const text = new TextDecoder(encoding).decode(start);
    // Nearly any bytes are valid UTF-16, and a few that are not UTF-8 may be a comment in a legacy encoding.
    const foreign = text.match(encoding === 'utf-8' ? /\ufffd/g : /[^\t-~]/g)?.length ?? 0;
    return !/[^\t-\r\x1a-\uffff]/.test(text) && foreign * 2 <= text.length; // eslint-disable-line no-control-regex
  });
}

export class TextTraceDecoder implements Decoder {
  readonly warnings: readonly string[] = [];
  /** To the nearest feed. Within the first it is unknown, since a few lines can repeat for any time. */
  position: number | undefined;
  private bytesFed = 0;
  private readonly decoder: MtraceDecoder;
  private microOps: Iterator<MicroOp> | undefined;

  constructor(private readonly file: string) {
    this.decoder = new MtraceDecoder(file);
  }

  get preamble(): Preamble {
    const { preamble } = this.decoder;
    const defaults = defaultSettings(this.file, { caches: 'ideal', pcShift: '2' });
    const unstated = defaults.filter(({ key }) => !preamble.set.some((stated) => stated.key === key));
    return { ...preamble, set: [...unstated, ...preamble.set] };
  }

  get expectations(): readonly Expectation[] {
    return this.decoder.expectations;
  }

  feed(bytes: Uint8Array | undefined): void {
    if (bytes) {
      this.position = this.bytesFed || undefined;
      this.bytesFed += bytes.length;
    }
    this.microOps = (bytes ? this.decoder.push(bytes) : this.decoder.end())[Symbol.iterator]();
  }

  fill(chunk: ChunkBuilder): boolean {
    for (let next = this.microOps?.next(); next && !next.done; next = this.microOps?.next()) {
      const op = next.value;
      writeMicroOp(chunk.words, chunk.count++ * Word.Count, op);
      if ((op.flags & (Flag.Last | Flag.WrongPath)) === Flag.Last) chunk.instructions++;
      if ((op.flags & Flag.Last || op.kind === Kind.Snoop) && !chunk.hasRoom) return true;
    }
    return false;
  }
}
