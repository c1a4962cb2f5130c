import { renameSync, rmSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeDeclarations } from './declarations.mjs';
import { installDependencies } from './dependencies.mjs';
import { SetupError, root } from './processes.mjs';

const ENTRIES = {
  'misspec.js': 'src/cli/main.ts',
  'debug-adapter.js': 'src/adapter/session.ts',
  'language-server.js': 'src/language-server/server.ts',
  'trace-worker.js': 'src/formats/worker.ts',
  'extract-worker.js': 'src/debugger/extract/worker.ts',
  'study-worker.js': 'src/study/worker.ts',
  'sweep.js': 'src/cli/sweep/action.ts',
  'library.js': 'src/library/index.ts',
  'plugin-compiler.js': 'src/plugins/compiler.ts',
  'extension.js': 'src/extension/extension.ts',
  'trace-reader.js': 'src/extension/reader/reader-process.ts',
  'log-reader.js': 'src/extension/reader/log-process.ts',
  'timeline.js': 'src/webview/main.ts',
  'report.js': 'src/webview/report/main.ts',
};

/** An `import()` of another entry stays one, so that a command does not parse the code of the others. */
const separateEntries = {
  name: 'separate-entries',
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const target = `${join(resolveDir, path)}.ts`;
      const name = Object.keys(ENTRIES).find((key) => join(root, ENTRIES[key]) === target);
      return kind === 'dynamic-import' && name ? { path: `./${name}`, external: true } : undefined;
    });
  },
};

const OPTIONS = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['vscode'],
  loader: { '.wasm': 'binary' },
  // Turns numeric constants into literals, which the hot loop depends on. Names are kept for profiles.
  minifySyntax: true,
  // Node's `import()` would scan a whole bundle for its exports before it runs it.
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
  plugins: [separateEntries],
  write: false,
};

/** The Chromium of VS Code 1.100. */
const BROWSER = { platform: 'browser', target: 'chrome132', external: [] };

/** Whether the entry built with neither an error nor a warning; esbuild prints those. If not, no stale bundle stays. */
async function bundleEntry(name, entry) {
  const { build } = await import('esbuild');
  const outfile = join(root, 'dist', name);
  const options = { ...OPTIONS, ...(entry.startsWith('src/webview/') && BROWSER) };
  // Every report.html holds a copy of it.
  if (name === 'report.js') options.minify = true;
  const result = await build({ ...options, entryPoints: [`./${entry}`], outfile }).catch((error) => {
    if (!error.errors) throw error;
  });
  if (!result || result.warnings.length > 0) {
    rmSync(outfile, { force: true });
    return false;
  }
  // A program that starts during the build gets the old bundle or the new one, never a part.
  const [{ contents, text }] = result.outputFiles;
  const partial = `${outfile}.${process.pid}`;
  writeFileSync(partial, contents, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  renameSync(partial, outfile);
  return true;
}

/** Bundles each entry point into dist/. */
export async function bundle() {
  installDependencies();
  mkdirSync(join(root, 'dist'), { recursive: true });
  const failed = [];
  for (const [name, entry] of Object.entries(ENTRIES))
    if (!(await bundleEntry(name, entry))) failed.push(`dist/${name} (from ${entry})`);
  if (failed.length > 0) throw new SetupError(`The build failed for ${failed.join(', ')}.`);
  await writeDeclarations();
}
