// npm test, npm run test:reference. The first argument names the suite, and the others go to vitest.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { bundle } from './setup/bundle.mjs';
import { installCodeServer } from './setup/install-code-server.mjs';
import { SetupError, handOver, main, root } from './setup/processes.mjs';
import { requirePrograms } from './setup/system-programs.mjs';

const VITEST = 'node_modules/vitest/vitest.mjs';
const [suite, ...flags] = process.argv.slice(2);

/** Outside CI, a machine that lacks something still runs the tests that do not need it. */
function prepare(tests, setUp) {
  try {
    setUp();
  } catch (error) {
    if (!(error instanceof SetupError) || process.env.CI === 'true') throw error;
    console.error(`${tests} cannot run here: ${error.message}`);
  }
}

/** A browser test waits for much of its time, so the others run meanwhile, at a lower priority. Its report comes last. */
async function runSideBySide() {
  const start = (project, stdio) =>
    spawn(process.execPath, [join(root, VITEST), 'run', '--project', project], { cwd: root, stdio });
  const others = start(suite, 'inherit');
  setPriority(others.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  const browser = start(`${suite}-browser`, ['ignore', 'pipe', 'pipe']);
  const report = [];
  for (const stream of [browser.stdout, browser.stderr]) stream.on('data', (bytes) => report.push(bytes));
  const endings = await Promise.all([others, browser].map((child) => once(child, 'close')));
  process.stdout.write(Buffer.concat(report));
  process.exitCode = endings.every(([status]) => status === 0) ? 0 : 1;
}

await main(async () => {
  await bundle();
  prepare('The tests that compress traces', () => requirePrograms('xz-utils', 'zstd'));
  if (suite === 'reference')
    prepare('The comparisons with QEMU and binutils', () =>
      requirePrograms('qemu-user', 'gcc-riscv64-linux-gnu', 'g++-riscv64-linux-gnu', 'clang'),
    );
  prepare('The browser tests are skipped. They', () => {
    requirePrograms('chromium');
    installCodeServer();
  });
  if (flags.length === 0) await runSideBySide();
  else handOver(VITEST, ['run', '--project', suite, '--project', `${suite}-browser`, ...flags]);
});
