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
import { DEBUG_TYPE } from '../names';

function track(session: DebugSession): DebugAdapterTracker {
  let stop = { isException: false, stacks: 0 };

  async function refocus(): Promise<void> {
    const then = stop;
    // Replies are taken in order, so after this one VS Code has the new frames.
    await session.customRequest('threads');
    if (stop === then && debug.activeDebugSession?.id === session.id)
      await commands.executeCommand('workbench.action.debug.callStackTop');
  }

  // VS Code focuses a frame only once its editor is open, so the outdated frame may come after the new one.
  const subscription = debug.onDidChangeActiveStackItem((item) => {
    const isTop = item instanceof DebugStackFrame && item.session.id === session.id && item.frameId === 1;
    if (isTop && stop.isException && stop.stacks >= 2) refocus().catch(() => {});
  });

  return {
    onWillStopSession: () => void subscription.dispose(),
    onDidSendMessage(message: Partial<DebugProtocol.StoppedEvent> & { command?: string }) {
      if (message.event === 'stopped')
        stop = { isException: message.body?.reason === 'exception', stacks: 0 };
      // It fails only if the session has ended meanwhile.
      if (message.command === 'stackTrace' && stop.isException && ++stop.stacks >= 2)
        refocus().catch(() => {});
    },
  };
}

export const keepTopFrameFocused = (): Disposable =>
  debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, { createDebugAdapterTracker: track });
