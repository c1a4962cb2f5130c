import { createHash } from 'node:crypto';
import { codeOf } from '../../src/debugger/code/code-of';
import { Debugger } from '../../src/debugger/debugger';
import { restoreImage } from '../../src/state/image';
import { prepare } from '../simulation';

/** So tight that a short trace has snapshots taken and thinned all along it. */
export const TIGHT = { bytes: 1_000_000, spacing: 40 };

export const debuggerOf = (simulation, limits = TIGHT) =>
  new Debugger(simulation, codeOf(simulation), { limits });

export const debug = (text, options = {}) => debuggerOf(prepare(text, options));

export function move(target, motion) {
  target.begin(motion);
  let stop;
  while (!(stop = target.advance(Infinity)));
  return stop;
}

export const onEvents = (...events) => events.map((event, id) => ({ id, trigger: { event } }));

/** Every part of the state, but for the clock's notes of when it must next wake, which depend on where it stopped. */
export function stateOf({ inspector: { core } }) {
  const hash = createHash('md5');
  const tables = Object.fromEntries(
    core.state.tables
      .filter(({ name }) => name !== 'alarms')
      .map(({ name, columns }) => [
        name,
        columns.reduce((sum, { field }) => sum.update(field.cells), hash.copy()).digest('hex'),
      ]),
  );
  const images = core.state.snapshot();
  const variables = images
    .filter((image) => image.constructor === Object)
    .map((image) => ({ ...image, isBusy: undefined }));
  const pages = images
    .filter((image) => Array.isArray(image) && !ArrayBuffer.isView(image[0]))
    .flatMap(([rows, keys]) => [rows, keys])
    .map((image) => {
      const sum = hash.copy();
      const words = new Int32Array(1024);
      image.forEach((page, index) => {
        if (page) restoreImage(words, 0, page);
        if (page && words.some(Boolean)) sum.update(`${index}`).update(words);
      });
      return sum.digest('hex');
    });
  return { tables, variables, pages };
}
