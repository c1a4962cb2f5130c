import { stat } from 'node:fs/promises';
import { describeSystemError } from '../../trace/system-error';
import type { PageReading } from './messages';
import { Reader } from './reader';

/** An idle reader holds memory and a temporary file, but saves unpacking the trace from its start. */
const IDLE_MILLISECONDS = 60_000;

class PageReader extends Reader<number, PageReading> {
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    path: string,
    /** Tells this content of the file from another. */
    readonly version: string,
  ) {
    super('trace-reader.js', path);
  }

  override async ask(page: number): Promise<PageReading> {
    clearTimeout(this.idleTimer);
    try {
      return await super.ask(page);
    } finally {
      clearTimeout(this.idleTimer);
      if (this.isIdle) this.idleTimer = setTimeout(() => this.close(), IDLE_MILLISECONDS).unref();
    }
  }
}

/** Reads traces outside a debug session, with a process for each. */
export class TraceReaders {
  private readonly readers = new Map<string, PageReader>();

  /** Rejects with a message for the user. */
  async read(path: string, page: number): Promise<PageReading> {
    const { mtimeMs, size } = await stat(path).catch((error: unknown) => {
      throw new Error(`${path}: ${describeSystemError(error)}`);
    });
    const version = `${mtimeMs} ${size}`;
    let reader = this.readers.get(path);
    if (!reader?.isOpen || reader.version !== version) {
      reader?.close();
      reader = new PageReader(path, version);
      this.readers.set(path, reader);
    }
    return reader.ask(page);
  }

  /** Rejects the reads of this trace that are under way. */
  interrupt(path: string): void {
    this.readers.get(path)?.close();
  }

  dispose(): void {
    for (const reader of this.readers.values()) reader.close();
  }
}
