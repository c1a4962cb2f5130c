import { Assembler, type Item, type Placed } from '../../language/assembler';
import { Kind } from '../../trace/record';

function placedAt(item: Item, line: number): Placed | undefined {
  if (item.type === 'loop') return item.body.map((inner) => placedAt(inner, line)).find(Boolean);
  return item.type === 'placed' && item.op.place.line === line ? item : undefined;
}

/** The PC of a line (from 1) of `.mtrace` text, stated or implied. None if it is no instruction, or a loop computes it. */
export function pcOfLine(lines: string[], line: number): bigint | undefined {
  // Faults elsewhere in the text are the language server's to report.
  const assembler = new Assembler('', () => {});
  for (const [index, text] of lines.entries()) {
    const atEnd = index === lines.length - 1;
    assembler.addLine(text);
    if (atEnd) assembler.end();
    for (let item = assembler.take(atEnd); item; item = assembler.take(atEnd)) {
      const placed = placedAt(item, line);
      if (placed) return placed.base || placed.op.kind === Kind.Snoop ? undefined : placed.offset;
    }
  }
  return undefined;
}
