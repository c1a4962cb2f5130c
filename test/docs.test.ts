// Every code block of the manual and the walkthrough is run, as its language says. A page's blocks share a folder.
import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { root } from '../scripts/setup/processes.mjs';
import { debugText } from './adapter/client';
import { LOOP } from './adapter/traces';
import { BUNDLE } from './cli/process';
import { typeErrors } from './library/type-errors';
import { simulate } from './simulation';

const pagesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).flatMap((name) =>
    name.endsWith('.md') ? `${folder}/${name}` : [],
  );
const PAGES = ['README.md', ...pagesIn('docs'), ...pagesIn('media/walkthrough')];
const BLOCK = /^```(\w*)\n(.*?)^```$/gms;
const read = (path) => readFileSync(join(root, path), 'utf8');

function shell(script, cwd) {
  const misspec = `misspec() { "${process.execPath}" "${BUNDLE}" "$@"; }`;
  const { status, stdout, stderr } = spawnSync('bash', ['-ec', `${misspec}\n${script}`], {
    cwd,
    encoding: 'utf8',
    input: '',
  });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const RUNNERS = {
  mtrace(text) {
    const { instructions, expectations } = simulate(text);
    expect(instructions).toBeGreaterThan(0);
    expect(expectations.filter(({ passed }) => !passed)).toEqual([]);
  },

  /** The project's own scripts are what runs this test, or have tests of their own, so they need only exist. */
  sh(text, folder) {
    const { scripts } = JSON.parse(read('package.json'));
    for (const [, name] of text.matchAll(/^npm (?:run )?(\S+)/gm)) expect(scripts).toHaveProperty([name]);
    shell(text.replace(/^npm .*/gm, ''), folder);
  },

  /** A command after `$`, and the start of what it prints. */
  console(text, folder) {
    const [, command, printed] = /^\$ (.*?)\n(.*)$/s.exec(text);
    expect(shell(command, folder).slice(0, printed.length)).toBe(printed);
  },

  async json(text, folder) {
    const { type, use, set = {} } = parse(text);
    if (type === undefined) {
      writeFileSync(join(folder, 'machine.misspec.json'), text);
      return void shell(
        'misspec run examples/programs/histogram.elf --max 100 --config machine.misspec.json',
        folder,
      );
    }
    const { program, ...launch } = parse(text);
    expect(program).toBe('${file}');
    const client = await debugText(LOOP, launch, []);
    await client.go('configurationDone');
    const machine = await client.view('statistics', 'machine');
    for (const word of [...use, ...Object.entries(set).map((pair) => pair.join('  '))])
      expect(machine).toContain(word);
  },

  /** A dependence predictor, which later blocks find under its id. */
  ts(text, folder) {
    const [, id] = /id: '(.*)'/.exec(text);
    writeFileSync(join(folder, `${id}.ts`), text);
    expect(typeErrors(join(folder, `${id}.ts`), '--module', 'preserve')).toBe('');
    const run = `misspec run examples/violation.mtrace --json --plugin ${id}.ts --use ${id} || test $? = 1`;
    expect(JSON.parse(shell(run, folder)).violations).toBeLessThan(2);
  },

  js(text, folder) {
    writeFileSync(join(folder, 'block.mjs'), text);
    expect(shell(`"${process.execPath}" block.mjs`, folder)).not.toMatch(/^$|undefined|NaN/);
  },
};

test('no page has a block without a fence, which nothing would run', () => {
  expect(PAGES.filter((page) => /\n\n {4,}\S/.test(read(page).replace(BLOCK, '')))).toEqual([]);
});

test('every link leads to a file, and to a heading that it has', () => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of PAGES) {
    for (const [link, path, anchor] of read(page)
      .replace(BLOCK, '')
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(readdirSync(join(root, dirname(target))), `${page}: ${link}`).toContain(
        target.split('/').at(-1),
      );
      if (anchor) expect(anchorsOf(target), `${page}: ${link}`).toContain(anchor);
    }
  }
});

describe.each(PAGES.filter((page) => read(page).includes('```')))('%s', (page) => {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'misspec-docs-'));
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(root, join(folder, 'node_modules/misspec'));
    for (const name of ['examples', 'dist']) symlinkSync(join(root, name), join(folder, name));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  const blocks = [...read(page).matchAll(BLOCK)].map(([, language, text], index) => [
    index + 1,
    language,
    text,
  ]);
  test.each(blocks)('block %i, in %s', { timeout: 60_000 }, (_number, language, text) =>
    RUNNERS[language === 'jsonc' ? 'json' : language](text, folder),
  );
});
