import { existsSync } from 'node:fs';
import { installDependencies } from './dependencies.mjs';
import { SetupError, root } from './processes.mjs';

const ENTRIES = {
  misspec: 'src/cli/main.ts',
  'trace-worker': 'src/formats/worker.ts',
  extension: 'src/extension/extension.ts',
  'trace-reader': 'src/extension/reader/reader-process.ts',
};

/** Bundles each entry point into dist/. */
export async function bundle() {
  installDependencies();
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, path]) => existsSync(root + path))),
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['vscode'],
    // Turns numeric constants into literals, which the hot loop depends on. Names are kept for profiles.
    minifySyntax: true,
    logLevel: 'warning',
  }).catch((error) => {
    // esbuild has printed the errors in the sources.
    throw error.errors ? new SetupError('The build failed.') : error;
  });
}
