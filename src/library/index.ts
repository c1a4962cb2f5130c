/** The package as a library, and all that a plugin imports. */
export type { Verdict } from '../machine/expectations';
export type { Result } from '../machine/simulation';
export { CheckFailure } from '../pipeline/check-failure';
export * from '../plugins/api';
export { InputError, type Place } from '../trace/input-error';
export { type SimulateOptions, simulate } from './simulate';
