// npm run claims. The arguments name the papers to run, as in `npm run claims -- store-sets`; none means all.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from './setup/bundle.mjs';
import { SetupError, main, root, runQuietly } from './setup/processes.mjs';
import { programOf, requirePrograms } from './setup/system-programs.mjs';

const SUFFIX = '.study.json';
const COMPILER = 'gcc-riscv64-linux-gnu';
const [CACHE, STUDIES, PAGES, MANUAL] = ['.cache/claims', 'studies', 'docs/claims', 'docs/claims.md'].map(
  (path) => join(root, path),
);

/** Only this script writes pages, so their writer is not among the product's bundles. */
async function loadWriter() {
  const { build } = await import('esbuild');
  const outfile = join(CACHE, 'page.mjs');
  const entryPoints = [join(root, 'src/study/claims/page.ts')];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', target: 'node20', format: 'esm' });
  return import(pathToFileURL(outfile));
}

/** Returns the compiler's name and version. Make does not notice a new compiler, so it is told. */
function buildWorkloads() {
  requirePrograms('make', COMPILER);
  const [compiler] = execFileSync(programOf(COMPILER), ['--version'], { encoding: 'utf8' }).split('\n');
  const record = join(CACHE, 'compiler.txt');
  const isSame = existsSync(record) && readFileSync(record, 'utf8') === compiler;
  runQuietly('make', ['-C', 'workloads', ...(isSame ? [] : ['--always-make'])]);
  writeFileSync(record, compiler);
  return compiler;
}

async function sweep(file) {
  const { parse } = await import('jsonc-parser');
  const out = join(CACHE, basename(file, SUFFIX));
  const report = join(out, 'results.json');
  // Status 1 is a claim that fails, but also a crash of Node. Only a new report tells them apart.
  rmSync(report, { force: true });
  console.error(`studies/${file}`);
  spawnSync(process.execPath, [join(root, 'dist/misspec.js'), 'sweep', join(STUDIES, file), '--out', out], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  if (!existsSync(report)) throw new SetupError(`studies/${file} gave no results.`);
  const results = JSON.parse(readFileSync(report, 'utf8'));
  if (results.rows.some(({ figures }) => !figures))
    throw new SetupError(`Not every run of studies/${file} finished, so its page stays as it was.`);
  const { claims = [] } = parse(new TextDecoder().decode(readFileSync(join(STUDIES, file))));
  return { file, claims, results };
}

await main(async () => {
  await bundle();
  const { claimsPage, paperOf, withIndex } = await loadWriter();
  const files = readdirSync(STUDIES)
    .filter((name) => name.endsWith(SUFFIX))
    .sort();
  const papers = [...new Set(files.map(paperOf))];
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !papers.includes(name));
  if (unknown !== undefined)
    throw new SetupError(`No study is of the paper "${unknown}". The papers are: ${papers.join(', ')}.`);
  const compiler = buildWorkloads();

  const pageOf = (name) => join(PAGES, `${name}.md`);
  mkdirSync(PAGES, { recursive: true });
  for (const name of asked.length > 0 ? asked : papers) {
    const studies = [];
    for (const file of files.filter((file) => paperOf(file) === name)) studies.push(await sweep(file));
    writeFileSync(pageOf(name), claimsPage(name, studies, compiler));
    const pages = papers
      .filter((name) => existsSync(pageOf(name)))
      .map((name) => ({ name, text: readFileSync(pageOf(name), 'utf8') }));
    writeFileSync(MANUAL, withIndex(readFileSync(MANUAL, 'utf8'), pages));

    const verdicts = studies.flatMap(({ results }) => results.claims);
    console.log(
      `docs/claims/${name}.md: ${verdicts.filter(({ holds }) => holds).length} of ${verdicts.length} claims agree`,
    );
    for (const { claim, holds, note, ours } of verdicts) {
      if (holds || (holds === false && note)) continue;
      const advice =
        holds === null ? 'This claim is undecided' : 'Find why this claim fails, and say so in its "note"';
      console.error(`${advice}: ${claim}\n  ${ours}`);
      process.exitCode = 1;
    }
  }
});
