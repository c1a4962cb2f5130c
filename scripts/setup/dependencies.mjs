import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runQuietly } from './processes.mjs';

const packagesOf = (lockfile) => JSON.parse(readFileSync(lockfile, 'utf8')).packages;

function isInstalled() {
  // npm writes this record last, so an interrupted install has none.
  const record = join(root, 'node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = packagesOf(record);
  return Object.entries(packagesOf(join(root, 'package-lock.json'))).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** Makes node_modules match package-lock.json. */
export function installDependencies() {
  if (isInstalled()) return;
  console.error('Installing dependencies (about a minute)…');
  runQuietly('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
