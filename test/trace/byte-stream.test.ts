import { chmodSync, readFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openBytes, takeHead } from '../../src/trace/byte-stream';
import { findProgram } from '../../src/trace/decompress-program';
import { COMPRESSIONS, compress, fileOf, noise } from '../formats/trace-files';

const CONTENT = Buffer.concat([noise(100_000), Buffer.alloc(500_000, 'abc')]);

afterEach(() => void vi.unstubAllEnvs());

async function unpack(stored: Buffer, path = process.env.PATH) {
  const file = fileOf(stored);
  vi.stubEnv('PATH', path);
  const stream = await openBytes(file).finally(vi.unstubAllEnvs);
  try {
    return Buffer.from(await takeHead(stream.blocks, Infinity));
  } finally {
    await stream.close();
  }
}

function fakeXz(script: string) {
  const program = fileOf(`#!/bin/sh\n[ "$1" = --robot ] && exit 1\n${script}\n`, 'xz');
  chmodSync(program, 0o755);
  return dirname(program);
}

describe.each([
  ['the programs', process.env.PATH],
  ['the libraries', ''],
])('with %s', (_, path) => {
  test.each(COMPRESSIONS)('%s files that were joined unpack to both contents', async (compression) => {
    const joined = Buffer.concat([CONTENT, Buffer.from('end')].map((part) => compress(compression, part)));
    expect((await unpack(joined, path)).equals(Buffer.concat([CONTENT, Buffer.from('end')]))).toBe(true);
  });

  test('padding between xz streams and a skippable zstd frame are passed over', async () => {
    const [xz, zstd] = [compress('xz', Buffer.from('ab')), compress('zstd', Buffer.from('ab'))];
    expect(String(await unpack(Buffer.concat([xz, Buffer.alloc(8), xz, Buffer.alloc(4)]), path))).toBe(
      'abab',
    );
    expect(
      String(await unpack(Buffer.concat([Buffer.from('502a4d180400000001020304', 'hex'), zstd]), path)),
    ).toBe('ab');
  });

  test.each(COMPRESSIONS)('%s data that is cut anywhere is called truncated', async (compression) => {
    const whole = compress(compression, CONTENT);
    for (const length of [6, 13, 50_000, whole.length - 30, whole.length - 4, whole.length - 1])
      await expect(unpack(whole.subarray(0, length), path), `at ${length}`).rejects.toThrow('truncated');
  });

  test.each(['gzip', 'xz'] as const)('a changed byte in %s data is noticed', async (compression) => {
    const stored = compress(compression, CONTENT);
    stored[50_000] ^= 1;
    await expect(unpack(stored, path)).rejects.toThrow(`the ${compression} data cannot be unpacked`);
  });
});

test('an xz file that the library cannot check asks for the program', async () => {
  const stored = compress('xz', CONTENT, '--check=sha256');
  expect((await unpack(stored)).length).toBe(CONTENT.length);
  await expect(unpack(stored, '')).rejects.toThrow('needs the xz program');
});

test('a decompressor that is killed is no end of the file', async () => {
  await expect(unpack(compress('xz', CONTENT), fakeXz('echo some; kill -9 $$'))).rejects.toThrow('SIGKILL');
});

test('closing early ends the decompressor', async () => {
  const [file, record] = [fileOf(compress('xz', CONTENT)), fileOf('')];
  vi.stubEnv('PATH', fakeXz(`echo $$ > "${record}"; while :; do echo more; done`));
  const stream = await openBytes(file);
  await stream.blocks.next();
  await stream.close();
  expect(() => process.kill(Number(readFileSync(record, 'utf8')), 0)).toThrow('ESRCH');
});

test('a program in a relative folder of PATH is not run', () => {
  const folder = fakeXz('');
  vi.stubEnv('PATH', relative('.', folder));
  expect(findProgram('xz')).toBeUndefined();
  vi.stubEnv('PATH', folder);
  expect(findProgram('xz')).toBe(`${folder}/xz`);
});
