import { once } from 'node:events';
import { expect, test } from 'vitest';
import { connect, range, uri } from './client';

test('an error is underlined, and goes when an edit mends it', async () => {
  const { capabilities, open, diagnosticsAfter } = await connect();
  expect(capabilities.textDocumentSync).toEqual({ openClose: true, change: 2 });
  expect(await open('nop\r\n\tlaod r1 <- [8]')).toEqual([
    {
      severity: 1,
      source: 'misspec',
      range: range(1, 1, 5),
      message: 'unknown operation "laod"; did you mean "load"?',
    },
  ]);
  const edit = {
    textDocument: { uri, version: 2 },
    contentChanges: [{ range: range(1, 1, 5), text: 'load' }],
  };
  expect(await diagnosticsAfter('didChange', edit)).toEqual([]);
});

test.each([
  ['use blnd', range(0, 4, 8), 'did you mean "blind"?'],
  ['set robb=64', range(0, 4, 11), 'did you mean "rob"?'],
  ['nop\nexpect 0 < violatons', range(1, 11, 20), 'did you mean "violations"?'],
])('%j is held against the machine', async (text, place, advice) => {
  const { open } = await connect();
  expect(await open(text)).toMatchObject([{ range: place, message: expect.stringContaining(advice) }]);
});

test('sound directives pass in any letter case and spelling of numbers', async () => {
  const { open } = await connect();
  const text =
    'use store-sets\nset rob=0x4_0 memoryModel=weak\ntable ssit[12].ssid = 3\nnop\nexpect violations > 0';
  expect(await open(text.toUpperCase())).toEqual([]);
});

test('a byte-order mark does not move the underline off its word', async () => {
  const { open } = await connect();
  expect(await open('\ufefflaod')).toMatchObject([{ range: range(0, 1, 5) }]);
});

test('a file that is no trace gets a bounded list, which closing it clears', async () => {
  const { open, diagnosticsAfter } = await connect();
  expect(await open('int x = 0;\n'.repeat(5000))).toHaveLength(200);
  expect(await diagnosticsAfter('didClose', { textDocument: { uri } })).toEqual([]);
});

test('the server ends cleanly when it is told to', async () => {
  const { server, client } = await connect();
  await client.sendRequest('shutdown');
  client.sendNotification('exit');
  expect(await once(server, 'exit')).toEqual([0, null]);
});

test('the server does not outlive its client', async () => {
  const { server } = await connect();
  server.stdin.end();
  expect(await once(server, 'exit')).toEqual([1, null]);
});

test('Run and Debug stand above the first line, and name the document', async () => {
  const { open, ask } = await connect();
  await open('# A comment\nnop');
  expect(await ask('codeLens')).toEqual([
    { range: range(0, 0, 0), command: { title: 'Run', command: 'misspec.run', arguments: [uri] } },
    { range: range(0, 0, 0), command: { title: 'Debug', command: 'misspec.debug', arguments: [uri] } },
  ]);
});

test('a document that is not open, and a place beyond the text, have no answers', async () => {
  const { open, ask } = await connect();
  expect(await ask('hover', { position: { line: 0, character: 0 } })).toBeNull();
  await open('nop');
  expect(await ask('hover', { position: { line: 7, character: 70 } })).toBeNull();
});
