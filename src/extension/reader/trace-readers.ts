import { type ChildProcess, spawn } from 'node:child_process';
import { stat } from 'node:fs/promises';
import { describeSystemError } from '../../trace/system-error';
import { withOwnNode } from '../own-node';
import type { PageReading, Reply } from './messages';

/** An idle reader holds memory and a temporary file, but saves unpacking the trace from its start. */
const IDLE_MILLISECONDS = 60_000;

class Reader {
  private readonly child: ChildProcess;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    path: string,
    /** Tells this content of the file from another. */
    readonly version: string,
  ) {
    const { command, args, options } = withOwnNode('trace-reader.js', path);
    this.child = spawn(command, args, { ...options, stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
    this.child.on('message', (reply: Reply) => {
      this.waiting.shift()?.(reply);
      if (this.waiting.length === 0) this.idleTimer = setTimeout(() => this.close(), IDLE_MILLISECONDS);
    });
    const fail = (error: string): void => this.waiting.splice(0).forEach((answer) => answer({ error }));
    this.child.on('error', ({ message }) => fail(`${path}: the reader failed: ${message}`));
    this.child.on('disconnect', () => fail(`${path}: the reader ended before it had read the page`));
  }

  get isOpen(): boolean {
    return this.child.connected && !this.child.killed;
  }

  read(page: number): Promise<Reply> {
    clearTimeout(this.idleTimer);
    this.child.send(page);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  close(): void {
    clearTimeout(this.idleTimer);
    // In the middle of a read it would not notice a disconnection.
    this.child.kill();
  }
}

/** Reads traces outside a debug session, with a process for each. */
export class TraceReaders {
  private readonly readers = new Map<string, Reader>();

  /** Rejects with a message for the user. */
  async read(path: string, page: number): Promise<PageReading> {
    const { mtimeMs, size } = await stat(path).catch((error: unknown) => {
      throw new Error(`${path}: ${describeSystemError(error)}`);
    });
    const version = `${mtimeMs} ${size}`;
    let reader = this.readers.get(path);
    if (!reader?.isOpen || reader.version !== version) {
      reader?.close();
      reader = new Reader(path, version);
      this.readers.set(path, reader);
    }
    const reply = await reader.read(page);
    if ('error' in reply) throw new Error(reply.error);
    return reply;
  }

  /** Rejects the reads of this trace that are under way. */
  interrupt(path: string): void {
    this.readers.get(path)?.close();
  }

  dispose(): void {
    for (const reader of this.readers.values()) reader.close();
  }
}
