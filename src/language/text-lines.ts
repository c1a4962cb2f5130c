import { TextDecoder } from 'node:util';
import { InputError } from '../trace/input-error';

/** Bounds the memory that a file without line ends can take. */
const MAXIMUM_LINE_LENGTH = 1 << 20;
/** No-break and zero-width spaces come with pasted text, and stray byte-order marks with joined files. */
const UNUSUAL_SPACES = /[\f\v\u00a0\u2000-\u200b\u202f\u3000\ufeff]/g;

/** Every kind of space but the tab becomes a plain one, and columns stay as they were. */
export const withPlainSpaces = (text: string): string => text.replace(UNUSUAL_SPACES, ' ');

/** Splits at LF, CRLF and CR, into lines with plain spaces. */
export function splitLines(text: string): string[] {
  const spaced = withPlainSpaces(text);
  return spaced.includes('\r') ? spaced.split(/\r\n?|\n/) : spaced.split('\n');
}

/** Without a byte-order mark, UTF-16 shows by the zero half of its first character. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Turns bytes, cut anywhere, into lines. Bytes that are not UTF-8 do no harm inside a comment. */
export class TextLines {
  private decoder?: TextDecoder;
  private undecided: Uint8Array = new Uint8Array();
  private partial = '';
  private endedInReturn = false;
  private count = 0;

  constructor(private readonly file: string) {}

  /** The lines that `bytes` completes. */
  push(bytes: Uint8Array): string[] {
    if (!this.decoder) {
      bytes = this.undecided = Buffer.concat([this.undecided, bytes]);
      if (bytes.length < 2) return [];
      this.decoder = new TextDecoder(encodingOf(bytes));
      this.undecided = new Uint8Array();
    }
    if (this.partial.length > MAXIMUM_LINE_LENGTH) {
      const place = { file: this.file, line: this.count + 1, column: 1 };
      throw new InputError('the line is over a million characters long; is this an .mtrace file?', place);
    }
    const text = this.decoder.decode(bytes, { stream: true });
    if (text === '') return [];
    const lines = splitLines(this.endedInReturn && text.startsWith('\n') ? text.slice(1) : text);
    this.endedInReturn = text.endsWith('\r');
    lines[0] = this.partial + lines[0];
    this.partial = lines.pop()!;
    this.count += lines.length;
    return lines;
  }

  /** The last line, which has no line end and may be empty. */
  end(): string[] {
    return splitLines(this.partial + (this.decoder ?? new TextDecoder()).decode(this.undecided));
  }
}
