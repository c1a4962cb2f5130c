// npm test, npm run test:reference. The arguments go to vitest.
import { bundle } from './setup/bundle.mjs';
import { installCodeServer } from './setup/install-code-server.mjs';
import { SetupError, handOver, main } from './setup/processes.mjs';
import { requirePrograms } from './setup/system-programs.mjs';

/** Outside CI, a machine that lacks something still runs the tests that do not need it. */
function prepare(tests, setUp) {
  try {
    setUp();
  } catch (error) {
    if (!(error instanceof SetupError) || process.env.CI === 'true') throw error;
    console.error(`${tests} cannot run here: ${error.message}`);
  }
}

await main(async () => {
  await bundle();
  prepare('The tests that compress traces', () => requirePrograms('xz-utils', 'zstd'));
  if (process.argv.includes('reference'))
    prepare('The comparisons with QEMU and binutils', () =>
      requirePrograms('qemu-user', 'gcc-riscv64-linux-gnu', 'g++-riscv64-linux-gnu', 'clang'),
    );
  if (process.argv.includes('product'))
    prepare('The tests on Slurm are skipped. They', () => {
      if (process.getuid?.() !== 0) throw new SetupError('their cluster needs root');
      requirePrograms('munge', 'slurmctld', 'slurmd', 'slurm-client');
    });
  prepare('The browser tests are skipped. They', () => {
    requirePrograms('chromium');
    installCodeServer();
  });
  handOver('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)]);
});
