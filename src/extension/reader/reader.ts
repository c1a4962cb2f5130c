import { type ChildProcess, spawn } from 'node:child_process';
import { withOwnNode } from '../own-node';
import type { Reply } from './messages';

/** A process that reads one file, and answers questions about it in turn. */
export class Reader<Question extends object | number, Answer> {
  private readonly child: ChildProcess;
  private readonly waiting: ((reply: Exclude<Reply<Answer>, { progress: unknown }>) => void)[] = [];

  constructor(
    bundle: string,
    private readonly path: string,
    onProgress?: (share: number | null) => void,
  ) {
    const { command, args, options } = withOwnNode(bundle, path);
    this.child = spawn(command, args, { ...options, stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
    this.child.on('message', (reply: Reply<Answer>) =>
      'progress' in reply ? onProgress?.(reply.progress) : this.waiting.shift()?.(reply),
    );
    this.child.on('error', ({ message }) => this.fail(`the reader failed: ${message}`));
    this.child.on('disconnect', () => this.fail('the reader ended before it had answered'));
  }

  get isOpen(): boolean {
    return this.child.connected && !this.child.killed;
  }

  get isIdle(): boolean {
    return this.waiting.length === 0;
  }

  /** Rejects with a message for the user. */
  ask(question: Question): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.waiting.push((reply) =>
        'error' in reply ? reject(new Error(reply.error)) : resolve(reply.answer),
      );
      this.child.send(question);
    });
  }

  close(): void {
    // In the middle of a read it would not notice a disconnection.
    this.child.kill();
  }

  private fail(cause: string): void {
    for (const answer of this.waiting.splice(0)) answer({ error: `${this.path}: ${cause}` });
  }
}
