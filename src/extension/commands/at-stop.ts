import { type Disposable, commands } from 'vscode';
import type { OnThread } from '../../adapter/protocol';
import { notify, notifyOfError } from '../notifications';
import type { Stop } from '../session/stop';
import type { Stops } from '../session/stops';

/** A command that needs a stopped machine. Its argument is the row or the document whose menu it came from, if any. */
export const commandAtStop = <Argument>(
  stops: Stops,
  id: string,
  run: (stop: Stop, argument?: Argument) => Promise<unknown>,
): Disposable =>
  commands.registerCommand(id, async (argument?: Argument) => {
    // A row is of its own machine, whichever has the focus.
    const { threadId } = (argument ?? {}) as OnThread;
    const stop = stops.all.find((one) => one.threadId === threadId) ?? stops.current;
    if (!stop) return notify('This needs a Misspec session that is stopped.');
    try {
      await run(stop, argument);
    } catch (error) {
      const { message } = error as Error;
      if (!/^cancell?ed$/i.test(message)) notifyOfError(`Misspec: ${message}`);
    }
  });
