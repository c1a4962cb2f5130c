import { type Disposable, type QuickPickItem, Uri, commands, window } from 'vscode';
import { type CustomRequests, type SourceLine, withoutIcons } from '../../adapter/protocol';
import { askToPick } from '../prompts';
import { sourceOf } from '../session/sources';
import type { Stop } from '../session/stop';
import type { Stops } from '../session/stops';
import { REVEAL_COMMAND } from '../views/row-item';
import type { Row } from '../views/scene';
import { commandAtStop } from './at-stop';

type Question = CustomRequests['misspec/whyWaiting'][0];
type Item = QuickPickItem & { location?: SourceLine };

/** A quick pick cuts off a longer line. */
const LINE = /\S.{0,84}(?=\s|$)|\S+/g;

/** From the editor's menu it is about the cursor's line, and from the Command Palette about the focus. */
function questionFor(origin: Row | Uri | undefined): Question {
  if (!(origin instanceof Uri)) return { age: origin?.variable?.misspec.age };
  const line = window.activeTextEditor?.selection.active.line ?? 0;
  return { source: sourceOf(origin), line: line + 1 };
}

async function whyWaiting(stop: Stop, origin?: Row | Uri): Promise<void> {
  const answer = await stop.ask('misspec/whyWaiting', questionFor(origin));
  if (!answer) return;
  const items = answer.steps.flatMap(({ name, where, state, notes, location }, index): Item[] => [
    {
      label: `$(${index === 0 ? 'watch' : 'indent'}) ${withoutIcons(name)}`,
      description: withoutIcons(where),
      detail: withoutIcons(state),
      location,
    },
    ...notes
      .flatMap((note) => note.match(LINE) ?? [])
      .map((line) => ({ label: '$(blank)', description: withoutIcons(line), location })),
  ]);
  const chosen = await askToPick(items, {
    title: answer.title,
    placeHolder: 'Each is held up by the next. Pick one to see its line.',
    matchOnDescription: true,
    matchOnDetail: true,
  });
  if (chosen?.location) await commands.executeCommand(REVEAL_COMMAND, chosen.location);
}

export const registerWhyWaiting = (stops: Stops): Disposable =>
  commandAtStop(stops, 'misspec.whyWaiting', whyWaiting);
