import {
  type CancellationToken,
  LSPErrorCodes,
  ResponseError,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { covers } from '../language/structure';
import { isWord } from '../language/tokens';
import { rangeOf } from './document';
import { type Referent, loopsWith, mentionsOf } from './references';
import { CACHE_TERM, CLAUSE_TERMS, DIRECTIVE_TERMS, OPERATION_TERMS, named } from './terms';

const KEYWORDS = new Set([
  ...[...OPERATION_TERMS, ...DIRECTIVE_TERMS, ...CLAUSE_TERMS].flatMap(({ name }) => name.split(' ')),
  ...['true', 'false'],
]);

function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

export const renameable = (referent: Referent | undefined): Referent =>
  referent ?? refuse('Only a label or a loop variable can be renamed.');

function checkName({ site, structure, definition, loop }: Referent, name: string): void {
  const key = name.toLowerCase();
  if (!isWord(name) || /[\s\p{C}]/u.test(name))
    refuse('A name is letters, digits and "_", and starts with no digit.');
  if (key === definition.name.toLowerCase()) return;
  if (KEYWORDS.has(key)) refuse(`"${name}" is a keyword.`);
  const label = structure.labels.get(key);
  if (label) refuse(`"${name}" is already the label on line ${label.line + 1}.`);
  // Loops side by side may share a name.
  const other = loopsWith(structure, key).find(
    (one) => !loop || covers(one, loop.line, loop.start) || covers(loop, one.line, one.start),
  );
  if (other) refuse(`"${name}" is already the variable of the loop on line ${other.line + 1}.`);
  if (!loop && named([...site.machineTerms, CACHE_TERM], key))
    refuse(`"${name}" already has a meaning in "expect" lines, which would hide the label.`);
}

export async function rename(
  referent: Referent,
  written: string,
  request: CancellationToken,
): Promise<WorkspaceEdit> {
  const name = written.trim();
  checkName(referent, name);
  const edits = (await mentionsOf(referent, request)).map((mention) => ({
    range: rangeOf(mention),
    // `source` gives a label in lower case.
    newText: mention.isQuoted ? name.toLowerCase() : name,
  }));
  return { changes: { [referent.site.document.uri]: edits } };
}
