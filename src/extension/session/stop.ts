import type { DebugProtocol } from '@vscode/debugprotocol';
import type { DebugSession } from 'vscode';
import type { CustomRequests, ViewVariable } from '../../adapter/protocol';

type Requests = CustomRequests & {
  variables: [DebugProtocol.VariablesArguments, { variables: ViewVariable[] }];
};

/** One halt of one machine of a session. It is over once the machine runs again. */
export class Stop {
  isOver = false;

  /** A machine has a `name` only in lockstep. */
  constructor(
    readonly session: DebugSession,
    readonly threadId: number,
    readonly name?: string,
  ) {}

  /** Gives nothing if the stop is over before the reply comes, since the reply may be about another cycle. */
  async ask<Name extends keyof Requests>(
    name: Name,
    args: Requests[Name][0],
  ): Promise<Requests[Name][1] | undefined> {
    if (this.isOver) return undefined;
    try {
      const { session, threadId } = this;
      const reply = (await session.customRequest(name, { ...args, threadId })) as Requests[Name][1];
      return this.isOver ? undefined : reply;
    } catch (error) {
      if (this.isOver) return undefined;
      throw error;
    }
  }
}
