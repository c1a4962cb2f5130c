import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { connect } from './client';

const folder = mkdtempSync(join(tmpdir(), 'misspec-lsp-'));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const plugin = (id, inCreate = '') => `import { addOn, bits, integer } from 'misspec';
export default addOn({
  id: '${id}',
  summary: 'See [this](command:x) $(bug).',
  settings: { depth: integer(4, 1, 8, 'How far') },
  create({ depth }, core) {
    ${inCreate}
    core.table('seen', depth, { times: bits(2) });
    return {};
  },
});`;
const TRACE = 'use mine\nset mine.depth=8\ntable seen[7].times = 1\nnop\nexpect seen[7].times == 1';

test("a plugin's id, settings and tables are known, and its words stay text", async () => {
  const { open, askAt, messages } = await connect({ plugins: [write('mine.ts', plugin('mine'))] });
  expect(await open(TRACE)).toEqual([]);
  const offered = async (text) => (await askAt('completion', text)).items.map(({ label }) => label);
  expect(await offered('use ¦')).toContain('mine');
  expect(await offered('set ¦')).toContain('mine.depth');
  expect(await offered('use mine\ntable seen[0].¦')).toEqual(['times']);
  const { contents } = await askAt('hover', 'use mi¦ne');
  expect(contents.value).toContain('See \\[this\\]\\(command\\:x\\) \\$\\(bug\\).');
  expect(messages).toEqual([]);
});

test('without the option, the same trace has an unknown mechanism', async () => {
  const { open } = await connect({ plugins: null });
  expect((await open(TRACE))[0].message).toContain('unknown mechanism "mine"');
});

test('each faulty plugin is reported once, and the others serve', async () => {
  const broken = write('broken.ts', 'console.log("");\nthrow new Error("oh no");');
  const plugins = [broken, write('clash.ts', plugin('blind')), broken, write('mine.ts', plugin('mine'))];
  const { open, messages } = await connect({ plugins });
  expect(await open(TRACE)).toEqual([]);
  expect(messages).toEqual([
    expect.stringContaining('broken.ts:2: oh no'),
    expect.stringContaining('clash.ts: the id "blind" is taken'),
  ]);
});

test('a plugin that fails when it is used is named with its own line', async () => {
  const { open } = await connect({
    plugins: [write('late.ts', plugin('late', 'throw new Error("oh no");'))],
  });
  expect(await open('use late\nnop')).toMatchObject([
    { range: { start: { line: 0 } }, message: expect.stringContaining('late.ts:7: oh no') },
  ]);
});
