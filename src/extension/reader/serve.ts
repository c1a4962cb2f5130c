import { InputError } from '../../trace/input-error';
import type { Reply } from './messages';

/** The process's side of a `Reader`. `open` is tried again at each question until it succeeds. */
export function serve<Question, Answer>(
  open: (path: string) => ((question: Question) => Answer) | Promise<(question: Question) => Answer>,
): void {
  const path = process.argv[2];
  let read: ((question: Question) => Answer) | undefined;
  let turn: Promise<unknown> = Promise.resolve();

  async function replyTo(question: Question): Promise<Reply<Answer>> {
    try {
      return { answer: (read ??= await open(path))(question) };
    } catch (error) {
      if (error instanceof InputError) return { error: error.message };
      console.error(error);
      return { error: `${path}: the reader failed: ${String(error)}` };
    }
  }

  process.on('message', (question: Question) => {
    turn = turn.then(async () => process.send!(await replyTo(question)));
  });
  process.on('disconnect', () => process.exit());
}
