/** The entry point of the thread that decodes one trace file. */
import { on } from 'node:events';
import { workerData } from 'node:worker_threads';
import { type ByteStream, openBytes } from '../trace/byte-stream';
import { InputError } from '../trace/input-error';
import { pack } from '../trace/packing';
import { FileDecoder } from './file-decoder';
import { HEARTBEAT_MILLISECONDS, type Order, type Reply, Signal, type WorkerSetup } from './worker-protocol';

const { path, options, port, signals } = workerData as WorkerSetup;

function send(reply: Reply): void {
  port.postMessage(reply);
  Atomics.add(signals, Signal.Replies, 1);
  Atomics.notify(signals, Signal.Replies);
}

async function serve(): Promise<void> {
  const orders = on(port, 'message') as AsyncIterable<[Order]>;
  let stream: ByteStream | undefined;
  try {
    stream = await openBytes(path);
    const decoder = await FileDecoder.start(path, stream, options);
    for await (const [order] of orders) {
      if (order === 'close') break;
      const filled = await decoder.fill(order);
      // A copy, since a message would carry the whole of the larger buffer that the result lies in.
      send(options.packs ? { ...filled, packed: new Uint8Array(pack(order, filled.count)) } : filled);
      if (filled.isLast) break;
    }
  } catch (error) {
    if (error instanceof InputError) send({ type: 'refused', reason: error.reason, place: error.place });
    else send({ type: 'crashed', stack: (error as Error).stack ?? String(error) });
  } finally {
    await stream?.close();
  }
}

setInterval(() => Atomics.add(signals, Signal.Heartbeat, 1), HEARTBEAT_MILLISECONDS);
// In a worker this ends the thread alone.
void serve().finally(() => process.exit());
