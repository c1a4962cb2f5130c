/**
 * VS Code's Call Stack view asks for the stack again if the first reply is slow. The focused frame is then no longer
 * one of the thread's, and an editor that opens later, as a page does, gets no exception widget.
 */
import type { DebugProtocol } from '@vscode/debugprotocol';
import {
  type DebugAdapterTracker,
  type DebugSession,
  DebugStackFrame,
  type Disposable,
  commands,
  debug,
} from 'vscode';
import { FRAMES_PER_THREAD, type OnThread } from '../../adapter/protocol';
import { DEBUG_TYPE } from '../names';

function track(session: DebugSession): DebugAdapterTracker {
  let stop = { isException: false, threadId: 1, stacks: 0 };
  /** The requests for the stack of the thread that has caused the stop. */
  const asked = new Set<number | undefined>();

  async function refocus(): Promise<void> {
    const then = stop;
    // Replies are taken in order, so after this one VS Code has the new frames.
    await session.customRequest('threads');
    if (stop === then && debug.activeDebugSession?.id === session.id)
      await commands.executeCommand('workbench.action.debug.callStackTop');
  }

  // VS Code focuses a frame only once its editor is open, so the outdated frame may come after the new one.
  const subscription = debug.onDidChangeActiveStackItem((item) => {
    const isTop =
      item instanceof DebugStackFrame &&
      item.session.id === session.id &&
      item.frameId % FRAMES_PER_THREAD === 1;
    if (isTop && item.threadId === stop.threadId && stop.isException && stop.stacks >= 2)
      refocus().catch(() => {});
  });

  return {
    onWillStopSession: () => void subscription.dispose(),
    onWillReceiveMessage({ command, seq, arguments: args }: DebugProtocol.Request) {
      if (command === 'stackTrace' && (args as OnThread).threadId === stop.threadId) asked.add(seq);
    },
    onDidSendMessage(message: Partial<DebugProtocol.StoppedEvent> & { request_seq?: number }) {
      if (message.event === 'stopped')
        stop = {
          isException: message.body?.reason === 'exception',
          threadId: message.body?.threadId ?? 1,
          stacks: 0,
        };
      // It fails only if the session has ended meanwhile.
      if (asked.delete(message.request_seq) && stop.isException && ++stop.stacks >= 2)
        refocus().catch(() => {});
    },
  };
}

export const keepTopFrameFocused = (): Disposable =>
  debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, { createDebugAdapterTracker: track });
