import { Event, Response } from '@vscode/debugadapter';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../trace/input-error';

/** For each command, what makes the body of its reply. */
export type Handlers = Readonly<Record<string, (args: never) => object | void>>;

/** Commands whose failure the client should put before the user. */
const SHOWN_FAILURES = new Set(['launch', 'restart']);

/** Answers each request, and holds back the events that it causes until the reply is out. */
export class Connection extends ProtocolServer {
  handlers: Handlers = {};
  private held?: DebugProtocol.Event[];

  readonly post = (name: string, body?: object): void => {
    const event = new Event(name, body);
    if (this.held) this.held.push(event);
    else this.sendEvent(event);
  };

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const { command } = request;
    const response: DebugProtocol.Response = new Response(request);
    const held: DebugProtocol.Event[] = (this.held = []);
    try {
      if (!Object.hasOwn(this.handlers, command))
        throw new InputError(`the request "${command}" is not supported`);
      response.body = this.handlers[command]((request.arguments ?? {}) as never);
    } catch (error) {
      const message = error instanceof InputError ? error.message : `"${command}" failed: ${String(error)}`;
      response.success = false;
      response.message = message;
      // As a variable, the text is never read as a template.
      const shown = {
        id: 1,
        format: '{_text}',
        variables: { _text: message },
        showUser: SHOWN_FAILURES.has(command),
      };
      response.body = { error: message.includes('{') ? shown : { ...shown, format: message } };
    }
    this.held = undefined;
    this.sendResponse(response);
    for (const event of held) this.sendEvent(event);
  }
}
