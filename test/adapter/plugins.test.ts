import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { misspec } from '../cli/process';
import { TEMPLATE, predictor, scratchFiles, templateText } from '../plugins/files';
import { debugText, scratchFile } from './client';
import { LOOP } from './traces';

it("a plugin's table, cost, event and last write come with no further code, and go back in time", async () => {
  const client = await debugText(LOOP, { plugins: [TEMPLATE] }, []);
  await client.breakOnNames({ name: 'store-distance.learn' });
  await client.go('configurationDone');
  expect(await client.view('predictors', 'distances')).toMatch(
    /store-distance {2}1 table, 1\.1 KB.*distances\[2\]/s,
  );
  await client.go('continue');
  const { description } = await client.go('misspec/goTo', { lastWrite: 'distances[2]' });
  expect([description, await client.number('distances[2].valid')]).toEqual([
    'Write to distances[2], cycle 34',
    1,
  ]);
  await client.go('stepBack');
  expect(await client.number('distances[2].valid')).toBe(0);
  expect(client.printed.important).toBe('');
});

it('an event may have capitals in its name, and no operation', async () => {
  const plugin = predictor(
    '',
    "const wiped = core.event('wipeAll', 'A wipe'); core.every(50, () => wiped.emit());",
  );
  const client = await debugText(LOOP, { plugins: [scratchFile('a.ts', plugin)] }, []);
  await client.breakOnNames({ name: 'mine.wipeAll' });
  expect((await client.go('configurationDone')).description).toMatch(/mine\.wipeAll, cycle 50$/);
});

it('a restart picks up an edit, in an imported file too', async () => {
  const text = (why) => predictor(`explain: () => '${why}'`);
  const plugin = scratchFiles({ 'a.ts': "export { default } from './b';", 'b.ts': text('before') });
  const client = await debugText(LOOP, { plugins: plugin });
  await client.go('configurationDone');
  expect(await client.explanation()).toContain('mine let the load go: before');
  writeFileSync(plugin.replace(/a\.ts$/, 'b.ts'), text('after'));
  await client.go('restart');
  expect(await client.explanation()).toContain('mine let the load go: after');
});

it("an exception stops on the plugin's line, and the run before it stays at hand", async () => {
  const plugin = scratchFile('a.ts', predictor('onViolation() { throw new Error("oops"); }'));
  const client = await debugText(LOOP, { plugins: [plugin] }, []);
  const { description, frames } = await client.go('configurationDone');
  expect(description).toBe('Fault in a plugin, cycle 34');
  expect(frames.slice(0, 2).map(({ source, line }) => [source.path, line])).toEqual([
    [plugin, 5],
    [client.program, 4],
  ]);
  expect(await client.explanation()).toContain('a.ts:5: oops (in onViolation of mine, at cycle 34)');
  await client.go('stepBack');
  expect(await client.number('cycle')).toBe(33);
});

it("a plugin's console disturbs neither the protocol nor a result", async () => {
  const plugin = scratchFile('a.ts', predictor('onViolation: () => console.log("at", { n: core.now() })'));
  const client = await debugText(LOOP, { plugins: [plugin] }, []);
  await client.go('configurationDone');
  expect(client.printed.console).toContain('at { n: 34 }\n');
  const { stdout, stderr } = misspec('run', client.program, '--plugin', plugin, '--json');
  expect(stderr.match(/^at /gm)).toHaveLength(JSON.parse(stdout).violations);
});

it.each([
  ['explain() { throw new Error("oops"); }', 'a.ts:5: oops (in explain of mine'],
  ['basis: () => [{ table: "absent", row: 0 }]', 'of its own tables (in basis of mine'],
])('a fault in an explanation is told, and the session goes on: %s', async (hook, message) => {
  const plugin = scratchFile('a.ts', predictor(hook));
  const client = await debugText(LOOP, { plugins: [plugin] });
  await client.go('configurationDone');
  expect(await client.explanation()).toContain(message);
  await client.view('queues');
  await client.go('stepBack');
});

it.each([
  [
    'its decisions',
    predictor(
      'onViolation: (load) => void seen.add(core.pcIndex(load)), waitsFor: (op) => (seen.has(core.pcIndex(op)) ? core.pendingPart(core.storeBefore(op), op) : NO_OP)',
      'const seen = new Set();',
    ),
  ],
  [
    'only a table',
    predictor('onCommit: () => t.n.set(0, ++n)', "let n = 0; const t = core.table('t', 1, { n: bits(8) });"),
  ],
])('undeclared state that changes %s is found on going back, and told once', async (_name, text) => {
  const client = await debugText(LOOP, { plugins: [scratchFile('a.ts', text)] }, []);
  await client.go('configurationDone');
  expect(client.printed.important).toBe('');
  for (const cycle of [100, 60]) await client.go('misspec/goTo', { cycle });
  expect(client.printed.important).toMatch(
    /^mine did something else at cycle \d+ than the first time, so it keeps state outside.*a\.ts\.$/,
  );
});

it('an extracted trace uses the plugin, and says so', async () => {
  const plugin = scratchFile('mine.ts', templateText);
  const client = await debugText(LOOP, { plugins: [plugin] });
  await client.go('configurationDone');
  const { name, text } = await client.ask('misspec/extract');
  expect(text).toMatch(/^# It needs the plugin mine\.ts\.$.*^use store-distance/ms);
  expect(misspec('test', scratchFile(name, text), '--offer', plugin).status).toBe(0);
});
