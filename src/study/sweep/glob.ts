/** Patterns of file names, as a shell has them: `*`, `?`, `[a-c]`, `{a,b}`, and `**` for any folders. */
import { type IgnoreLike, globSync, hasMagic } from 'glob';
import { isFolder } from '../../formats/read-file';

/** Parentheses are common in names, and a backslash is Windows' separator. */
const SYNTAX = { noext: true, magicalBraces: true, windowsPathsNoEscape: true };

const NO_INPUTS: IgnoreLike = { childrenIgnored: ({ name }) => /^node_modules$|\.results$/.test(name) };

export const isPattern = (text: string): boolean => hasMagic(text, SYNTAX);

/** Sorted by code unit, so that every host finds the same order. */
export function filesMatching(pattern: string, cwd: string): string[] {
  const ignore = pattern.includes('**') ? NO_INPUTS : [];
  const found = globSync(pattern, { ...SYNTAX, cwd, absolute: true, ignore });
  return found.filter((path) => !isFolder(path)).sort();
}
