import { type Disposable } from 'vscode';
import { parseQuantity } from '../../machine/quantity';
import { askForText } from '../prompts';
import type { Stop } from '../session/stop';
import type { Stops } from '../session/stops';
import type { Row } from '../views/scene';
import { commandAtStop } from './at-stop';

/** A sign makes it a distance from the present. */
function readCount(text: string, present: number): number | undefined {
  const [, sign, digits] = /^\s*([+-]?)(.*)$/s.exec(text)!;
  const count = parseQuantity(digits);
  if (count === undefined || count < 0) return undefined;
  return sign ? Math.max(present + Number(`${sign}1`) * count, 0) : count;
}

async function askForCount(title: string, prompt: string, present: number): Promise<number | undefined> {
  const answer = await askForText({
    title,
    prompt,
    value: String(present),
    validateInput: (text) =>
      readCount(text, present) === undefined ? 'Type a count, such as 5000, 2M, +100 or -100.' : undefined,
  });
  return answer === undefined ? undefined : readCount(answer, present);
}

async function goToCycle(stop: Stop): Promise<void> {
  const now = await stop.ask('misspec/position', {});
  const cycle =
    now && (await askForCount('Go to Cycle', 'Earlier or later; breakpoints are passed over.', now.cycle));
  if (cycle !== undefined) await stop.ask('misspec/goTo', { cycle });
}

async function goToInstruction(stop: Stop): Promise<void> {
  const now = await stop.ask('misspec/position', {});
  const instruction =
    now && (await askForCount('Go to Instruction', 'Stops as it retires; the first is 1.', now.retired));
  if (instruction !== undefined) await stop.ask('misspec/goTo', { instruction });
}

async function goToLastWrite(stop: Stop, row?: Row): Promise<void> {
  const lastWrite =
    row?.variable?.misspec.entry ??
    (await askForText({
      title: 'Go to Last Write',
      prompt: 'An entry of a table of the Predictors view.',
      placeHolder: 'ssit[12]',
    }));
  if (lastWrite) await stop.ask('misspec/goTo', { lastWrite });
}

async function goToCostliest(stop: Stop, row?: Row): Promise<void> {
  const incident = row?.variable.misspec.hotspot?.costliest;
  if (incident) await stop.ask('misspec/goTo', { incident });
}

export const registerTravel = (stops: Stops): Disposable[] => [
  commandAtStop(stops, 'misspec.goToCycle', goToCycle),
  commandAtStop(stops, 'misspec.goToInstruction', goToInstruction),
  commandAtStop(stops, 'misspec.goToLastWrite', goToLastWrite),
  commandAtStop(stops, 'misspec.goToCostliest', goToCostliest),
];
