import { defineConfig } from 'vitest/config';
import { NoSkipsReporter } from './scripts/no-skips-reporter.mjs';

/** `reference` holds the checks against ../shared; `product` holds everything else. */
export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    reporters: process.env.CI === 'true' ? ['default', new NoSkipsReporter()] : ['default'],
    projects: [
      {
        extends: true,
        test: { name: 'product', include: ['test/**/*.test.ts'], exclude: ['test/reference/**'] },
      },
      { extends: true, test: { name: 'reference', include: ['test/reference/**/*.test.ts'] } },
    ],
  },
});
