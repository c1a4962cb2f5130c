/** Names and numbers, cut to fit a chart. */
import type { SettingValue } from '../../pipeline/setting';

export const FONT = { family: 'Helvetica, Arial, sans-serif', size: 13 };

/** XML cannot hold these at all. */
const NOT_IN_XML = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Names tend to differ at their ends, so the middle goes. */
export function shortened(text: string, most: number): string {
  const letters = [...text.replace(NOT_IN_XML, '\ufffd')];
  if (letters.length <= most) return letters.join('');
  return [...letters.slice(0, Math.ceil(most / 2) - 1), '…', ...letters.slice(-Math.floor(most / 2))].join(
    '',
  );
}

/** Without the folders and the extensions that all of them have. */
export function distinctParts(names: readonly string[]): string[] {
  let parts = [...names];
  for (const pattern of [/^[^/\\]*[/\\](?=.)/, /(?<=.)\.[a-z]\w*$/i]) {
    for (;;) {
      const shared = pattern.exec(parts[0] ?? '')?.[0];
      if (!shared || parts.some((part) => pattern.exec(part)?.[0] !== shared)) break;
      parts = parts.map((part) => part.replace(pattern, ''));
    }
  }
  return parts;
}

const UNITS = Object.entries({ G: 1e9, M: 1e6, k: 1e3, Gi: 2 ** 30, Mi: 2 ** 20, Ki: 2 ** 10 });
const LEAST_WITH_UNIT = 1000;

/** Exact: 16384 is `16Ki`, and 20000 is `20k`. */
export function tickOf(value: SettingValue): string {
  if (typeof value !== 'number' || value < LEAST_WITH_UNIT) return shortened(String(value), 24);
  const [unit, size] = UNITS.find(([, size]) => value % size === 0) ?? ['', 1];
  return `${value / size}${unit}`;
}
