import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { root } from '../../scripts/setup/processes.mjs';

/** What strict TypeScript has against a file of a user's. */
export function typeErrors(file, ...flags) {
  const tsc = [
    join(root, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--isolatedModules',
    '--lib',
    'es2022',
  ];
  return spawnSync(process.execPath, [...tsc, ...flags, file], { cwd: dirname(file), encoding: 'utf8' })
    .stdout;
}
