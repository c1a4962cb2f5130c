/** The launch that a click in a report asks for. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { withoutIcons } from '../../adapter/protocol';
import { type Configuration, baselineOf, configurationOf } from '../../study/reports/relaunch';
import type { Results } from '../../study/results';
import type { RunName } from '../../webview/report/messages';
import type { Launch } from '../machine/choice';

export function launchOfRun(
  folder: string,
  results: Results,
  { input, machine, point }: RunName,
  inLockstep: boolean,
): Configuration & Pick<Launch, 'origin'> {
  const row = results.rows.find(
    (row) => row.input === input && row.machine === machine && isDeepStrictEqual(row.point, point),
  );
  if (!row) throw new Error('The report has changed, and no longer has this run.');
  const rival = inLockstep ? baselineOf(results, row) : undefined;
  const { name, ...launch } = configurationOf(row, (path) => resolve(folder, path), rival);
  if (!existsSync(launch.program))
    throw new Error(
      `${row.input} is gone: there is no ${launch.program}. A report finds its inputs from its own folder.`,
    );
  // VS Code would run a `${command:…}`, and has no way to escape one.
  if (JSON.stringify(launch).includes('${'))
    throw new Error('This run has "${" in a path or an argument, which VS Code would take for a variable.');
  return { ...launch, name: withoutIcons(name).replaceAll('${', '$\u200b{'), origin: 'report' };
}
