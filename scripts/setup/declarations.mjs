import { readdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './processes.mjs';

const OUTPUT = join(root, 'dist/library.d.ts');
/** Where the library's types come from. */
const FOLDERS = ['library', 'plugins', 'machine', 'pipeline', 'state', 'trace'];

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isCurrent() {
  const sources = FOLDERS.map((name) => join(root, 'src', name)).flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
  );
  return [...sources, import.meta.filename].every((path) => changedAt(path) < changedAt(OUTPUT));
}

/** One file that imports nothing, so that a copy of it serves a folder without node_modules. It takes some seconds. */
export async function writeDeclarations() {
  if (isCurrent()) return;
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const [text] = generateDtsBundle(
    [
      {
        filePath: join(root, 'src/library/index.ts'),
        output: { noBanner: true, exportReferencedTypes: false },
      },
    ],
    { preferredConfigPath: join(import.meta.dirname, 'declarations.json') },
  );
  // A compiler that takes one file at a time refuses a declared const enum. The bundle has each as an object.
  writeFileSync(`${OUTPUT}.${process.pid}`, text.replaceAll('declare const enum', 'declare enum'));
  renameSync(`${OUTPUT}.${process.pid}`, OUTPUT);
}
