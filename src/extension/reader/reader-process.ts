/** Reads pages of the trace or program that its argument names. A read blocks, so it must not run in the extension host. */
import { ListingPages } from '../../debugger/code/listing-pages';
import { traceCode } from '../../debugger/code/trace-code';
import { type Program, isProgram, openInput } from '../../machine/input';
import { LineTable } from '../../riscv/dwarf/line-table';
import { Symbols } from '../../riscv/symbols';
import type { Trace } from '../../trace/trace';
import type { PageReading } from './messages';
import { serve } from './serve';

type Reader = (page: number) => PageReading;

const OPENING_INSTRUCTIONS = 60;

function traceReader(trace: Trace): Reader {
  const { format, compression } = trace;
  const code = traceCode(trace);
  const packing = compression === 'none' ? 'not compressed' : `compressed with ${compression}`;
  return (page) => ({
    description: `${format} trace, ${packing}`,
    isText: format === '.mtrace' && compression === 'none',
    name: code.pageName(page),
    text: code.pageText(page),
    warnings: trace.warnings,
  });
}

function programReader({ elf, format }: Program): Reader {
  const listing = new ListingPages(elf, new Symbols(elf));
  const { isEmpty, warnings } = new LineTable(elf);
  return (page) => ({
    description: `${format}, ${isEmpty ? 'without' : 'with'} line tables`,
    isText: false,
    name: listing.name(page),
    text: listing.text(page),
    opening: listing.excerpt(elf.entry, OPENING_INSTRUCTIONS),
    warnings,
  });
}

serve((path) => {
  const input = openInput(path, { rewindable: true });
  return isProgram(input) ? programReader(input) : traceReader(input);
});
