/** VS Code shows its debug hover in the focused frame's file, and language hovers in every other. */
import {
  type DebugSession,
  Disposable,
  EvaluatableExpression,
  Hover,
  MarkdownString,
  type Position,
  type Range,
  type TextDocument,
  debug,
  languages,
} from 'vscode';
import { type QueueEntryText, queueEntriesExpression } from '../../adapter/protocol';
import { REGISTERS } from '../../language/registers';
import { ASSEMBLY, DEBUG_TYPE } from '../names';
import { sourceOf } from '../session/sources';
import type { Stops } from '../session/stops';

/** A code block, so that nothing in it is read as Markdown. */
function entryBlock({ heading, facts }: QueueEntryText): MarkdownString {
  const width = Math.max(...facts.map(({ name }) => name.length));
  const lines = facts.map(({ name, value }) => `  ${name.padEnd(width)}  ${value}`);
  return new MarkdownString().appendCodeblock([heading, ...lines].join('\n'), 'plaintext');
}

function registerAt(document: TextDocument, position: Position): EvaluatableExpression | undefined {
  const range =
    document.languageId === ASSEMBLY ? document.getWordRangeAtPosition(position, /\w+/) : undefined;
  return range && REGISTERS.has(document.getText(range)) ? new EvaluatableExpression(range) : undefined;
}

export function registerHovers(stops: Stops): Disposable[] {
  async function entriesAt(
    document: TextDocument,
    { line }: Position,
  ): Promise<{ entries: QueueEntryText[]; range: Range } | undefined> {
    const source = sourceOf(document.uri);
    const reply = await stops.current?.ask('misspec/queueEntries', { source, line: line + 1 });
    if (!reply?.entries.length) return undefined;
    const { range, firstNonWhitespaceCharacterIndex } = document.lineAt(line);
    return {
      entries: reply.entries,
      range: range.with(range.start.translate(0, firstNonWhitespaceCharacterIndex)),
    };
  }

  const register = (): Disposable =>
    Disposable.from(
      languages.registerEvaluatableExpressionProvider('*', {
        async provideEvaluatableExpression(document, position) {
          const found = await entriesAt(document, position);
          const entries =
            found && new EvaluatableExpression(found.range, queueEntriesExpression(position.line + 1));
          return registerAt(document, position) ?? entries;
        },
      }),
      languages.registerHoverProvider('*', {
        async provideHover(document, position) {
          const found = await entriesAt(document, position);
          return found && new Hover(found.entries.map(entryBlock), found.range);
        },
      }),
    );

  // The mere presence of a provider turns off the hover that other debuggers get for a word.
  let providers: Disposable | undefined;
  function follow(session: DebugSession | undefined): void {
    providers?.dispose();
    providers = session?.type === DEBUG_TYPE ? register() : undefined;
  }
  return [debug.onDidChangeActiveDebugSession(follow), new Disposable(() => follow(undefined))];
}
