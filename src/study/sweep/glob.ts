/** Patterns of file names: `*`, `?`, `[a-c]`, `{a,b}`, and `**` for any folders. */
import { type Dirent, readdirSync, statSync } from 'node:fs';
import { isAbsolute, join, parse, sep } from 'node:path';

export const isPattern = (text: string): boolean => /[*?]|\[.+\]|\{.*,.*\}/s.test(text);

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function withoutBraces(pattern: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(pattern) ?? [];
  return choices ? choices.split(',').flatMap((choice) => withoutBraces(before + choice + after)) : [pattern];
}

/** As in a shell, only a dot matches the dot that hides a name. */
function matcherOf(segment: string): (name: string) => boolean {
  const source = segment.replace(
    /\[([!^]?)([^\]]+)\]|\*+|[\\^$.+?()[\]{}|]/g,
    (token, not: string, set?: string) => {
      if (set) return `[${not && '^'}${set.replace(/[\\[]/g, '\\$&')}]`;
      return token === '?' ? '.' : token[0] === '*' ? '.*' : `\\${token}`;
    },
  );
  try {
    const expression = new RegExp(`^${segment.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 'su');
    return (name) => name === segment || expression.test(name);
  } catch {
    return (name) => name === segment;
  }
}

/** `**` follows no link, since one may lead in a circle. */
function matches(path: string, segments: readonly string[]): string[] {
  if (segments.length === 0) return isFile(path) ? [path] : [];
  const [segment, ...rest] = segments;
  if (!isPattern(segment)) return matches(join(path, segment), rest);
  if (segment !== '**') {
    const isMatch = matcherOf(segment);
    return entriesOf(path).flatMap(({ name }) => (isMatch(name) ? matches(join(path, name), rest) : []));
  }
  const folders = entriesOf(path).filter(
    (entry) => entry.isDirectory() && !/^\.|^node_modules$|\.results$/.test(entry.name),
  );
  return [
    ...matches(path, rest.length > 0 ? rest : ['*']),
    ...folders.flatMap(({ name }) => matches(join(path, name), segments)),
  ];
}

/** Sorted by code unit, so that every host finds the same order. */
export function filesMatching(pattern: string, folder: string): string[] {
  const found = withoutBraces(pattern).flatMap((plain) => {
    const root = isAbsolute(plain) ? parse(plain).root : '';
    return matches(root || folder, plain.slice(root.length).replaceAll(sep, '/').split('/'));
  });
  return [...new Set(found)].sort();
}
