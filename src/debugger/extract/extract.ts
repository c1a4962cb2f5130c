import { InputError } from '../../trace/input-error';
import type { Inspector } from '../inspector';
import type { History } from '../time/history';

export interface Incident {
  /** A filter such as `violation`, a mechanism's event such as `store-sets.merge`, or the checker's `failure`. */
  readonly event: string;
  readonly cycle: number;
  /** Of the event's first operation; 0 if it has none. */
  readonly age: number;
}

export interface ExtractOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (text: string) => void;
}

export function extractTrace(
  _inspector: Inspector,
  _history: History,
  incident: Incident,
  _options: ExtractOptions = {},
): Promise<{ name: string; text: string }> {
  return Promise.reject(new InputError(`No trace reproduces this ${incident.event}.`));
}
