import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { bundledTests } from './scripts/bundled-tests.mjs';
import { NoSkipsReporter } from './scripts/no-skips-reporter.mjs';

const PRODUCT_BROWSER = 'test/browser/**/*.test.ts';
const REFERENCE_BROWSER = 'test/reference/browser.test.ts';

const project = (name, include, options) => ({
  extends: true,
  test: { name, include: [include], ...options },
});
/** A workbench takes two cores, so its tests run after the others, a file at a time. */
const alone = {
  fileParallelism: false,
  sequence: { groupOrder: 1 },
  globalSetup: 'test/browser/install-extension.ts',
};

/** What the bundler's `binary` loader does. */
const wasmAsBytes = {
  name: 'wasm-as-bytes',
  enforce: 'pre',
  load: (path) =>
    path.endsWith('.wasm')
      ? `export default Buffer.from('${readFileSync(path, 'base64')}', 'base64');`
      : null,
};

/** `reference` holds the checks against ../shared; `product` holds everything else. */
export default defineConfig({
  plugins: [bundledTests, wasmAsBytes],
  test: {
    server: { deps: { inline: [/\.wasm$/] } },
    // The default leaves one of two cores idle.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: process.env.CI === 'true' ? ['default', new NoSkipsReporter()] : ['default'],
    projects: [
      project('product', 'test/**/*.test.ts', { exclude: ['test/reference/**', PRODUCT_BROWSER] }),
      project('product-browser', PRODUCT_BROWSER, alone),
      project('reference', 'test/reference/**/*.test.ts', { exclude: [REFERENCE_BROWSER] }),
      project('reference-browser', REFERENCE_BROWSER, alone),
    ],
  },
});
