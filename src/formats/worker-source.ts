import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel, type MessagePort, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { CHUNK_WORDS } from '../trace/chunk-builder';
import type { ChunkSource } from '../trace/chunk-store';
import { InputError } from '../trace/input-error';
import type { Chunk, Trace } from '../trace/trace';
import {
  type Description,
  type Filled,
  HEARTBEAT_MILLISECONDS,
  type Order,
  type Reply,
  Signal,
  type WorkerSetup,
} from './worker-protocol';

const CHUNKS_AHEAD = 8;
/** Counted in waits and not by the clock, so that a process that was suspended does not give up on waking. */
const SILENT_WAITS = 120;

/** Tells of the worker's end even if its script fails to load. Only a lack of memory gets past this. */
const BOOTSTRAP = `
  const { script, port, signals } = require('node:worker_threads').workerData;
  process.on('uncaughtException', (error) => {
    port.postMessage({ type: 'crashed', stack: String(error?.stack ?? error) });
    process.exit(1);
  });
  process.on('exit', () => {
    Atomics.store(signals, ${Signal.Ended}, 1);
    Atomics.add(signals, ${Signal.Replies}, 1);
    Atomics.notify(signals, ${Signal.Replies});
  });
  require(script);`;

/** Beside the bundle that holds this code, or in dist/ when the sources run as they are. */
export function workerScript(name: string): string {
  const script = [__dirname, join(__dirname, '../../dist')]
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (!script) throw new Error(`${name} is missing; run "npm run build".`);
  return script;
}

/** The chunks of a file, decoded ahead by a worker into shared memory. */
export class WorkerSource implements ChunkSource {
  description!: Description;
  warnings: Trace['warnings'] = [];
  expectations: Trace['expectations'] = [];
  progress: number | undefined;

  private readonly port: MessagePort;
  private readonly signals = new Int32Array(new SharedArrayBuffer(Signal.Count * 4));
  /** What the worker is to fill, in that order. */
  private readonly ordered: Int32Array[] = [];
  private readonly free: Int32Array[] = [];
  private hasEnded = false;
  private failure: Error | undefined;

  constructor(
    private readonly path: string,
    options: WorkerSetup['options'] = {},
    script = workerScript('trace-worker.js'),
    private readonly silentWaits = SILENT_WAITS,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const setup: WorkerSetup = { path, options, port: port2, signals: this.signals };
    const worker = new Worker(BOOTSTRAP, {
      eval: true,
      execArgv: [],
      workerData: { ...setup, script },
      transferList: [port2],
    });
    // `receive` reports a death. Without a listener the event would end the process later on.
    worker.on('error', () => {});
    worker.unref();
  }

  next(): Chunk | undefined {
    if (this.failure) throw this.failure;
    if (this.hasEnded) {
      if (this.progress !== undefined) this.progress = 1;
      return undefined;
    }
    while (this.ordered.length < CHUNKS_AHEAD) this.order();
    const reply = this.receive();
    if (reply.type === 'filled') return this.accept(reply);
    this.failure =
      reply.type === 'refused'
        ? new InputError(reply.reason, reply.place)
        : new Error(`The reader of ${this.path} failed: ${reply.stack}`);
    throw this.failure;
  }

  recycle({ words }: Chunk): void {
    if (!this.hasEnded) this.free.push(words);
  }

  close(): void {
    this.failure = new Error(`${this.path} is closed.`);
    this.port.postMessage('close' satisfies Order);
    this.port.close();
    this.ordered.length = this.free.length = 0;
  }

  private order(): void {
    const words = this.free.pop() ?? new Int32Array(new SharedArrayBuffer(CHUNK_WORDS * 4));
    this.ordered.push(words);
    this.port.postMessage(words satisfies Order);
  }

  private accept(filled: Filled): Chunk | undefined {
    const { count, firstInstruction, packed } = filled;
    this.description ??= filled.description!;
    this.warnings = filled.warnings ?? this.warnings;
    this.expectations = filled.expectations ?? this.expectations;
    this.progress = filled.progress;
    this.hasEnded = filled.isLast;
    return count > 0 ? { words: this.ordered.shift()!, count, firstInstruction, packed } : this.next();
  }

  private receive(): Reply {
    const { signals } = this;
    for (let silence = 0; silence < this.silentWaits;) {
      // The signals are read first: a reply that is sent after the look at the port then ends the wait.
      const replies = Atomics.load(signals, Signal.Replies);
      const heartbeat = Atomics.load(signals, Signal.Heartbeat);
      const ended = Atomics.load(signals, Signal.Ended);
      const received = receiveMessageOnPort(this.port);
      if (received) return received.message as Reply;
      if (ended) return { type: 'crashed', stack: 'its thread ended before the trace did' };
      Atomics.wait(signals, Signal.Replies, replies, HEARTBEAT_MILLISECONDS);
      silence = Atomics.load(signals, Signal.Heartbeat) === heartbeat ? silence + 1 : 0;
    }
    return { type: 'crashed', stack: 'its thread does not answer, and may have run out of memory' };
  }
}
