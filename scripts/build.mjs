// Bundles the command line, the trace reader's worker and the extension into dist/.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const entries = {
  misspec: 'src/cli/main.ts',
  'trace-worker': 'src/formats/worker.ts',
  extension: 'src/extension/extension.ts',
};

await build({
  absWorkingDir: root,
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(root + path))),
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['vscode'],
  // Turns numeric constants into literals, which the hot loop depends on. Names are kept for profiles.
  minifySyntax: true,
  logLevel: 'warning',
});
