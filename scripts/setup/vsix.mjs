import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root, runQuietly } from './processes.mjs';

/** Packages what is in dist/ as the extension. */
export function writeVsix(path) {
  mkdirSync(dirname(path), { recursive: true });
  runQuietly(process.execPath, [
    join(root, 'node_modules/@vscode/vsce/vsce'),
    'package',
    '--no-dependencies',
    '--allow-missing-repository',
    '--no-rewrite-relative-links',
    `--out=${path}`,
  ]);
  return path;
}
