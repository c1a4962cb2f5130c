import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { SourceFiles } from '../../../src/riscv/dwarf/source-files';
import { temporaryFolder } from '../../formats/trace-files';

/** Makes the files, and returns the way from a name to its path. */
function folderWith(...files: string[]) {
  const folder = temporaryFolder();
  for (const file of files) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), '');
  }
  return (name: string) => join(folder, name);
}

test('the path map goes before the recorded path, and that before the folder of the ELF', () => {
  const at = folderWith('built/a.c', 'mapped/a.c', 'bin/a.c');
  const find = (recorded, map = {}) => new SourceFiles([recorded], at('bin/a.elf'), map).localPath(0);
  expect(find(at('built/a.c'), { [at('built')]: at('mapped') })).toBe(at('mapped/a.c'));
  expect(find(at('built/a.c'), { [at('bui')]: at('mapped') })).toBe(at('built/a.c'));
  expect(find('C:/work/a.c', { 'C:\\work\\': at('mapped') })).toBe(at('mapped/a.c'));
  expect(find('../built/a.c')).toBe(at('built/a.c'));
  expect(find('/gone/a.c')).toBe(at('bin/a.c'));
});

test('beside the ELF, the longest suffix wins, and a file stands for one source only', () => {
  const at = folderWith('a.c', 'src/a.c', 'b.c');
  const sources = new SourceFiles(['/ci/src/a.c', '/ci/b.c', '/libc/b.c'], at('a.elf'), {});
  expect([0, 1, 2].map((index) => sources.localPath(index))).toEqual([at('src/a.c'), at('b.c'), undefined]);
});

test("a client's path matches through a link, but not another file of the same name", () => {
  const at = folderWith('src/a.c', 'other/a.c');
  symlinkSync(at('src'), at('link'));
  const sources = new SourceFiles([at('src/a.c')], at('a.elf'), {});
  expect([at('link/a.c'), at('other/a.c'), 'a.c'].map((path) => sources.matching(path))).toEqual([
    [0],
    [],
    [0],
  ]);
});

test("a source that was not found matches a client's path by its suffix, and can take that path", () => {
  const at = folderWith('work/net/a.c');
  const sources = new SourceFiles(['/ci/disk/a.c', '/ci/net/a.c'], at('bin/a.elf'), {});
  expect(sources.matching(at('work/net/a.c'))).toEqual([1]);
  sources.adopt(1, at('work/net/a.c'));
  expect([sources.localPath(0), sources.localPath(1)]).toEqual([undefined, at('work/net/a.c')]);
});
