import { expect, test } from 'vitest';
import { traceFromText } from '../../src/formats/open-trace';
import { PAGE_HEADER_LINES, pageText } from '../../src/formats/pages';

const trace = traceFromText('repeat 5000 as i {\nload r1 <- [i]\n+ alu r2\n}');

test("a record's line on its page follows from its row", () => {
  const { firstInstruction, count } = trace.chunk(1)!;
  const lines = pageText(trace, 1)!.trimEnd().split('\n');
  expect(lines).toHaveLength(PAGE_HEADER_LINES + count);
  expect(lines[PAGE_HEADER_LINES + 6]).toContain(`[0x${(firstInstruction + 3).toString(16)}]`);
});

test('the header names the instructions on the page', () => {
  const first = (trace.chunk(1)!.firstInstruction + 1).toLocaleString('en-US');
  expect(pageText(trace, 1)).toContain(`page 2: instructions ${first} to 5,000\n`);
});

test('a page is valid .mtrace text', () => {
  expect(traceFromText(pageText(trace, 1)!).chunk(0)?.count).toBe(trace.chunk(1)!.count);
});

test('there is no page before the first or after the last', () => {
  expect([pageText(trace, -1), pageText(trace, 2)]).toEqual([undefined, undefined]);
});
