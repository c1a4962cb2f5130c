import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type CompletionParams,
  MarkupKind,
} from 'vscode-languageserver/node';
import { readLine } from '../language/read-line';
import { endOfCode, isWord, tokenize } from '../language/tokens';
import { type TraceDocument, rangeOf } from './document';
import type { Machines } from './machines';
import { Site } from './site';
import * as terms from './terms';

/** Not the space: while VS Code waits for an answer to that, it opens no list for a word that is typed quickly. */
const TRIGGERS: Record<string, (site: Site) => boolean> = {
  '=': ({ token }) => token.role === 'value',
  '.': ({ token }) => token.role === 'member' || token.role === 'key',
  '"': ({ token }) => token.role === 'text',
};
export const TRIGGER_CHARACTERS = Object.keys(TRIGGERS);

/** Put at the cursor, it joins the word that is being typed or starts one, whose role the tokens then tell. */
const STAND_IN = 'x';
/** Neither a keyword nor a register. */
const ANY_NAME = 'name';
/** A clause that the parser can judge only with its operand. */
const WHOLE_CLAUSES: Record<string, string> = { if: 'if 1', writes: 'writes r1' };

/** The parser itself says what may come next: it objects to nothing, or only to the end of the line. */
function mayFollow(before: string, words: string): boolean {
  const { error } = readLine(`${before}${words} `);
  return !error || (error.place?.column ?? 0) > before.length + words.length;
}

function operandTerms(site: Site, before: string, typed: string): terms.Term[] {
  const names = (): terms.Term[] => [
    ...site.variableTerms,
    ...site.labelTerms(typed),
    ...terms.FUNCTION_TERMS,
  ];
  if (!mayFollow(before, '')) {
    // Past an error, the parser cannot tell.
    return [...(site.token.role === 'register' ? terms.REGISTER_TERMS : names()), ...terms.CLAUSE_TERMS];
  }
  if (mayFollow(before, ANY_NAME)) return site.neighbour(-1) === 'as' ? [] : names();
  const clauses = terms.CLAUSE_TERMS.filter(({ name }) => mayFollow(before, WHOLE_CLAUSES[name] ?? name));
  const registers = mayFollow(before, 'r1') ? terms.REGISTER_TERMS : [];
  return [...registers, ...clauses];
}

function termsFor(site: Site, before: string, typed: string): terms.Term[] {
  const { role, statement } = site.token;
  const { catalogue } = site.machines;
  if (site.describesMachine) {
    const key = /([\w.-]+)\s*=\s*$/.exec(before)?.[1];
    return key
      ? terms.valueTerms(catalogue, key)
      : [...terms.entryTerms(catalogue), ...terms.settingTerms(catalogue)];
  }
  if (site.isAtRootOfExpect)
    return [
      ...site.labelTerms(typed),
      ...site.machineTerms,
      ...(role === 'name' ? terms.FUNCTION_TERMS : []),
    ];
  switch (role) {
    case 'operation':
      return [...terms.OPERATION_TERMS, ...terms.DIRECTIVE_TERMS].filter(({ name }) =>
        mayFollow(before, name),
      );
    case 'id':
      return terms.entryTerms(catalogue);
    case 'key':
      return terms.settingTerms(catalogue);
    case 'value':
      return terms.valueTerms(catalogue, site.neighbour(-2));
    case 'table':
      return site.tables.map(terms.tableTerm);
    case 'member':
      return site.memberTerms;
    case 'text':
      if (!site.isComparedWithSource) return [];
      return [
        ...site.labelTerms(typed).map((term) => ({ ...term, name: term.name.toLowerCase() })),
        terms.CACHE_TERM,
      ];
    case 'register':
    case 'name':
      return statement === 'use' || statement === 'set' ? [] : operandTerms(site, before, typed);
    default:
      return [];
  }
}

export function completionsAt(
  document: TraceDocument,
  machines: Machines,
  { position: { line, character }, context }: Pick<CompletionParams, 'position' | 'context'>,
): CompletionList | null {
  const text = document.line(line);
  const head = text.slice(0, character);
  if (endOfCode(head) < head.length) return null;
  const tokens = tokenize(head + STAND_IN).filter((token) => token.text !== '');
  const site = new Site(document, machines, line, tokens, tokens.length - 1);
  const trigger = TRIGGERS[context?.triggerCharacter ?? ''];
  if (trigger && !trigger(site)) return null;

  const { role } = site.token;
  const start = role === 'text' ? head.search(/[^\s"',=]*$/) : site.token.start;
  const range = rangeOf({ line, start, end: head.length });
  const found = termsFor(site, head.slice(0, start), head.slice(start));
  const firstOfName = new Map(found.toReversed().map((term) => [term.name, term]));

  function itemFor({ name, kind, note, documentation }: terms.Term, index: number): CompletionItem {
    const item: CompletionItem = {
      label: name,
      kind,
      labelDetails: note ? { description: note } : undefined,
      documentation: { kind: MarkupKind.Markdown, value: documentation },
      sortText: String(index).padStart(4, '0'),
      textEdit: { range, newText: name },
    };
    if (role === 'member' && !isWord(name)) {
      // A dash would be a minus, so `on.` becomes `on["store-sets"]`.
      const dot = tokens[site.index - 1].start;
      const textEdit = { range: rangeOf({ line, start: dot, end: head.length }), newText: `["${name}"]` };
      return { ...item, textEdit, filterText: head.slice(dot, start) + name };
    }
    const isKey = kind === CompletionItemKind.Property && (role === 'key' || role === 'text');
    return isKey && !/^[\w.-]*\s*=/.test(text.slice(character))
      ? { ...item, textEdit: { range, newText: `${name}=` } }
      : item;
  }

  const items = found.filter((term) => firstOfName.get(term.name) === term).map(itemFor);
  return { isIncomplete: site.hasManyLabels, items };
}
