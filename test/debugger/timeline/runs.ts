import fc from 'fast-check';
import { codeOf } from '../../../src/debugger/code/code-of';
import { Inspector } from '../../../src/debugger/inspector';
import { rowsOfRun } from '../../../src/debugger/timeline/run-rows';
import { COMBINATIONS, SMALL_TABLES, randomSettings } from '../../pipeline/random-traces';
import { prepare } from '../../simulation';

export const inspectorOf = (simulation) => new Inspector(simulation, codeOf(simulation));

/** Every row of a straight run of `.mtrace` text. */
export const rowsOf = (text: string, options = {}) => [...rowsOfRun(inspectorOf(prepare(text, options)))];

export const randomMachine = fc.record({
  use: fc.constantFrom(...COMBINATIONS),
  set: randomSettings.map((set) => ({ ...SMALL_TABLES, ...set })),
});
