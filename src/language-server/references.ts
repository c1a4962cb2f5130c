/** Where a label or a loop variable is defined and used. */
import type { CancellationToken, Position } from 'vscode-languageserver/node';
import { type Definition, type Part, type Spot, type Structure, covers } from '../language/structure';
import { tokenize } from '../language/tokens';
import type { TraceDocument } from './document';
import type { Machines } from './machines';
import { Site } from './site';

export interface Referent {
  /** The mention by which it was found. */
  readonly site: Site;
  readonly structure: Structure;
  readonly definition: Definition;
  /** The loop whose variable it is. A label has none. */
  readonly loop: Part | undefined;
}

export interface Mention extends Spot {
  readonly isDefinition: boolean;
  readonly isQuoted: boolean;
}

export const loopsWith = ({ blocks }: Structure, name: string): Part[] =>
  blocks.filter(({ variable }) => variable?.name.toLowerCase() === name.toLowerCase());

/** Of the loops whose variables have the site's name, the one that it means. */
function loopMeant({ line, token, mayNameVariable }: Site, loops: readonly Part[]): Part | undefined {
  if (token.role === 'variable')
    return loops.find(({ variable }) => variable?.line === line && variable.start === token.start);
  return mayNameVariable ? loops.findLast((loop) => covers(loop, line, token.start)) : undefined;
}

export async function referentAt(
  document: TraceDocument,
  machines: Machines,
  position: Position,
): Promise<Referent | undefined> {
  const site = Site.at(document, machines, position);
  if (!site || !(site.mayNameLabel || site.token.role === 'variable')) return undefined;
  const structure = await document.structure();
  const loop = loopMeant(site, loopsWith(structure, site.word));
  const definition = loop?.variable ?? structure.labels.get(site.word.toLowerCase());
  return definition && { site, structure, definition, loop };
}

function* findMentions({
  site: { document, machines },
  structure,
  definition,
  loop,
}: Referent): Generator<void, Mention[]> {
  const name = definition.name.toLowerCase();
  const loops = loop ? [loop] : loopsWith(structure, name);
  const last = loop?.close?.line ?? document.lineCount - 1;
  const mentions: Mention[] = [];
  for (let line = loop?.line ?? 0; line <= last; line++) {
    const text = document.line(line);
    const tokens = text.toLowerCase().includes(name) ? tokenize(text) : [];
    tokens.forEach(({ role }, index) => {
      const site = new Site(document, machines, line, tokens, index);
      if (site.word.toLowerCase() !== name || loopMeant(site, loops) !== loop) return;
      if (loop || site.mayNameLabel)
        mentions.push({
          ...site.spot,
          isDefinition: role === 'label' || role === 'variable',
          isQuoted: role === 'text',
        });
    });
    yield;
  }
  return mentions;
}

export const mentionsOf = (referent: Referent, request: CancellationToken): Promise<Mention[]> =>
  referent.site.document.work(findMentions(referent), request);
