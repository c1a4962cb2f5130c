import type { DebugProtocol } from '@vscode/debugprotocol';
import type { DebugSession } from 'vscode';
import type { CustomRequests, ViewVariable } from '../../adapter/protocol';

type Requests = CustomRequests & {
  variables: [DebugProtocol.VariablesArguments, { variables: ViewVariable[] }];
};

/** One halt of a session's machine. It is over once the machine runs again. */
export class Stop {
  isOver = false;

  constructor(readonly session: DebugSession) {}

  /** Gives nothing if the stop is over before the reply comes, since the reply may be about another cycle. */
  async ask<Name extends keyof Requests>(
    name: Name,
    args: Requests[Name][0],
  ): Promise<Requests[Name][1] | undefined> {
    if (this.isOver) return undefined;
    try {
      const reply = (await this.session.customRequest(name, args)) as Requests[Name][1];
      return this.isOver ? undefined : reply;
    } catch (error) {
      if (this.isOver) return undefined;
      throw error;
    }
  }
}
