import { type Hover, MarkupKind, type Position } from 'vscode-languageserver/node';
import { type TraceDocument, rangeOf } from './document';
import type { Machines } from './machines';
import { paragraphs } from './markdown';
import { Site } from './site';
import * as terms from './terms';

const { named } = terms;
const KEYWORD_TERMS = [...terms.OPERATION_TERMS, ...terms.DIRECTIVE_TERMS, ...terms.CLAUSE_TERMS];

function termsAt(site: Site): (terms.Term | undefined)[] {
  const { token, word, line, document } = site;
  const { catalogue } = site.machines;
  if (site.describesMachine) {
    const known = [...terms.entryTerms(catalogue), ...terms.settingTerms(catalogue)];
    return word.split(/[\s,]+/).map((part) => named(known, part.split('=')[0]));
  }
  switch (token.role) {
    case 'operation':
    case 'keyword':
      return [
        named(KEYWORD_TERMS, [site.neighbour(-1), site.neighbour(0)].includes('not') ? 'not taken' : word),
      ];
    case 'function':
      return [named(terms.FUNCTION_TERMS, word)];
    case 'register':
      return [named(terms.REGISTER_TERMS, word)];
    case 'id':
      return [named(terms.entryTerms(catalogue), word)];
    case 'key':
    case 'value':
      return [named(terms.settingTerms(catalogue), token.role === 'key' ? word : site.neighbour(-2))];
    case 'table':
      return [named(site.tables.map(terms.tableTerm), word)];
    case 'variable':
      return [terms.definitionTerm(document, { ...token, name: word, line }, false)];
    default: {
      const variable = site.mayNameVariable ? named(site.variableTerms, word) : undefined;
      if (site.mayNameLabel) return [variable ?? site.labelTerm];
      return [named(site.isAtRootOfExpect ? site.machineTerms : site.memberTerms, word)];
    }
  }
}

export function hoverAt(document: TraceDocument, machines: Machines, position: Position): Hover | null {
  const site = Site.at(document, machines, position);
  const value = site && paragraphs(...termsAt(site).map((term) => term?.documentation));
  return value ? { contents: { kind: MarkupKind.Markdown, value }, range: rangeOf(site.spot) } : null;
}
