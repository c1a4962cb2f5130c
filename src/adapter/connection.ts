import { Event, Response } from '@vscode/debugadapter';
import { ProtocolServer } from '@vscode/debugadapter/lib/protocol';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../trace/input-error';

/** For each command, what makes the body of its reply, or a promise of it. */
export type Handlers = Readonly<Record<string, (args: never, request: number) => object | void>>;

export type Emit = (event: string, body?: object) => void;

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
    const { command, seq } = request;
    const response: DebugProtocol.Response = new Response(request);
    const held: DebugProtocol.Event[] = (this.held = []);
    try {
      if (!Object.hasOwn(this.handlers, command))
        throw new InputError(`the request "${command}" is not supported`);
      const body = this.handlers[command]((request.arguments ?? {}) as never, seq);
      if (body instanceof Promise) void this.answerLater(response, body);
      else this.sendResponse({ ...response, body });
    } catch (error) {
      this.sendResponse(failed(response, error));
    }
    this.held = undefined;
    for (const event of held) this.sendEvent(event);
  }

  private async answerLater(response: DebugProtocol.Response, body: Promise<unknown>): Promise<void> {
    try {
      this.sendResponse({ ...response, body: await body });
    } catch (error) {
      this.sendResponse(failed(response, error));
    }
  }
}

function failed(response: DebugProtocol.Response, error: unknown): DebugProtocol.Response {
  const { command } = response;
  const message = error instanceof InputError ? error.message : `"${command}" failed: ${String(error)}`;
  // As a variable, the text is never read as a template.
  const shown = {
    id: 1,
    format: '{_text}',
    variables: { _text: message },
    showUser: SHOWN_FAILURES.has(command),
  };
  const body = { error: message.includes('{') ? shown : { ...shown, format: message } };
  return { ...response, success: false, message, body };
}
