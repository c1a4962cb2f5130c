// Vitest reads each imported name through a getter, which makes the simulator's hot loop many times slower than it is in dist/.
// So a test file is bundled with the TypeScript that it imports. `vi.mock` therefore works on packages only.
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { build, transform } from 'esbuild';

/** Each module keeps its own place on disk. */
const ownPlaces = {
  name: 'own-places',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.mjs$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path),
      external: true,
    }));
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!/__dirname|import\.meta\.dirname/.test(source)) return { contents: source, loader: 'ts' };
      const folder = JSON.stringify(dirname(path));
      const { code } = await transform(source, {
        loader: 'ts',
        define: { __dirname: folder, 'import.meta.dirname': folder },
        sourcefile: path,
        sourcemap: 'inline',
        tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
      });
      return { contents: code };
    });
  },
};

export const bundledTests = {
  name: 'bundled-tests',
  enforce: 'pre',
  async load(path) {
    if (!path.endsWith('.test.ts')) return null;
    const { outputFiles, metafile } = await build({
      entryPoints: [path],
      outfile: path.replace(/ts$/, 'js'),
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      target: 'node20',
      sourcemap: 'external',
      sourcesContent: false,
      metafile: true,
      write: false,
      logLevel: 'silent',
      plugins: [ownPlaces],
    });
    for (const input of Object.keys(metafile.inputs)) this.addWatchFile(resolve(input));
    const [map, code] = outputFiles.map(({ text }) => text);
    return { code, map };
  },
};
