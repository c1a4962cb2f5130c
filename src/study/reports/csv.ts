/** RFC 4180, with a row for each run. */
import type { SettingValue } from '../../pipeline/setting';
import type { Results } from '../results';
import { figureNames, statusOf } from './wording';

/** Some spreadsheets trim a cell before they look for a formula. */
const FORMULA = /^([\t\r\n]|\s*[=+\-@])/;
/** Where the decimal mark is a comma, spreadsheets split at semicolons. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

function cellOf(value: SettingValue | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = FORMULA.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvOf(results: Results): string {
  const keys = Object.keys(results.varied);
  const names = figureNames(results);
  const header = ['input', 'machine', ...keys, 'status', ...names, 'failure', 'warnings'];
  const rows = results.rows.map((row) => [
    row.input,
    row.machine,
    ...keys.map((key) => row.point[key]),
    statusOf(row),
    ...names.map((name) => row.figures?.[name]),
    row.failure?.message,
    row.warnings.join(' '),
  ]);
  return [header, ...rows].map((cells) => `${cells.map(cellOf).join(',')}\r\n`).join('');
}
