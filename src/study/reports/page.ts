/** The report as one file that needs no network. */
import { createHash } from 'node:crypto';
import { dirname, join } from 'node:path';
import { readText } from '../../formats/read-file';
import { workerScript } from '../../formats/worker-source';
import type { Results } from '../results';

const DATA_TAG = '<script type="application/json" id="misspec-results">';

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** With no `<` in it, nothing can end the element or open a comment. */
const embedded = (results: Results): string =>
  JSON.stringify(results).replace(
    /[<\u2028\u2029]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** A browser turns CRLF into LF before it checks a hash. */
const readAsset = (path: string): string => readText(path, 'a part of Misspec').replace(/\r\n?/g, '\n');

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export function pageOf(results: Results): string {
  const bundle = workerScript('report.js');
  const [script, style] = [bundle, join(dirname(bundle), '../media/report.css')].map(readAsset);
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(results.title)}</title>
${DATA_TAG}${embedded(results)}</script>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. Its figures are in results.csv too.</noscript>
<script>${script}</script>
</body>
</html>
`;
}
