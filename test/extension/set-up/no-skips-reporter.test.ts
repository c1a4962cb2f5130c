import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { root } from '../../../scripts/setup/processes.mjs';

function runSuite(source) {
  const folder = mkdtempSync(join(tmpdir(), 'misspec-skips-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const reporter = JSON.stringify(join(root, 'scripts/no-skips-reporter.mjs'));
  writeFileSync(join(folder, 'a.test.js'), source);
  writeFileSync(
    join(folder, 'vitest.config.mjs'),
    `import { NoSkipsReporter } from ${reporter};
     export default { test: { globals: true, reporters: [new NoSkipsReporter()] } };`,
  );
  const vitest = join(root, 'node_modules/vitest/vitest.mjs');
  return spawnSync(process.execPath, [vitest, 'run'], { cwd: folder, encoding: 'utf8' });
}

describe('a CI run', () => {
  it('passes when every test ran', () => {
    expect(runSuite(`it('runs', () => {});`).status).toBe(0);
  });

  it('fails for a skipped suite, and names its tests', () => {
    const { status, stderr } = runSuite(
      `it('runs', () => {}); describe.skipIf(true)('a browser', () => it('opens', () => {}));`,
    );
    expect(stderr).toContain('a.test.js > a browser > opens');
    expect(status).toBe(1);
  });
});
