import type { Results, Row } from '../../study/results';

/** By name, since the file may change between a click and its message. */
export type RunName = Pick<Row, 'input' | 'machine' | 'point'>;

export type FromReport =
  | { type: 'loaded' }
  | { type: 'debug'; run: RunName; inLockstep: boolean }
  | { type: 'export'; name: string; svg: string };

export type ToReport = { type: 'results'; results: Results } | { type: 'error'; message: string };
