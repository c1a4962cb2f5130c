import { readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from '../../src/language/layout';
import { printMicroOp } from '../../src/language/printer';
import { decode } from './decode';
import { traces } from './random-trace';

function format(text) {
  const lines = text.split('\n');
  for (const entry of layOut([...lines])) if (entry) lines[entry[0]] = entry[1];
  return lines.join('\n');
}

/** What a text says, without the columns in which it says it. */
function meaningOf(text) {
  const { ops, preamble, expectations } = decode(text);
  const directives = Object.values(preamble).map((list) =>
    list.map((one) => ({ ...one, place: one.place?.line })),
  );
  return { ops, directives, expectations: expectations.map(({ text }) => text.replace(/\s/g, '')) };
}

function expectSameMeaning(text) {
  const once = format(text);
  expect(meaningOf(once)).toEqual(meaningOf(text));
  expect(once.replace(/[ \t]/g, '')).toBe(text.replace(/[ \t]/g, ''));
  expect(format(once)).toBe(once);
}

/** Below, a space is one that is needed, and `~` is a place where one may be. */
const statement = fc.constantFrom(
  'load r1~<-~[~0x8000~+~8~*~V~]~:~4 via r2~,~sp~=~-~V miss',
  'store~[~(~V~+~1~)~*~64]:(1~+~V~%~2)~<-~a0 writes sp',
  'branch r1~->~top taken if V~<-~1~||~V~>=~2',
  'branch~->~V~?~top~:~8 not taken\nwrong~{\n0x40~:~alu\n}\n0x50 nop',
  'alu r1~<-~r2~=~max(~V~,~2~) latency 1~+~V\n+~mul tmp0',
  'snoop~[8]~=~V after 2',
  'expect on["blind  rob=8 # {"].top[0].source~!=~"a  b"',
  'repeat 2~{~nop~}',
  '',
);
const bodyOf = (depth) =>
  fc
    .array(
      fc.oneof(
        statement.map((text) => text.replaceAll('V', depth ? `i${depth}` : '3')),
        depth < 3
          ? bodyOf(depth + 1).map((body) => `repeat 2 as i${depth + 1}~{\n${body}\n}`)
          : statement.map(() => 'nop'),
      ),
      { maxLength: 4 },
    )
    .map((lines) => lines.join('\n'));
const PREAMBLE =
  'use blind~,~tage\nset rob~=~1,000~,~lq=8\nmemory~[8]~:~2~=~1\ntable ssit~[~1~]~.~ssid~=~2\ntop:~0x10 nop\n';
const programs = fc.oneof(
  bodyOf(0).map((body) => PREAMBLE + body),
  traces.map((ops) =>
    ops
      .map(printMicroOp)
      .join('\n')
      .replace(/ ?(<-|,) ?/g, '~$1~'),
  ),
);

test('formatting a random program changes neither its meaning nor, the second time, its text', () => {
  fc.assert(
    fc.property(programs, fc.infiniteStream(fc.nat(3)), (program, choices) => {
      const pick = (...options) => options[choices.next().value];
      expectSameMeaning(
        program
          .replace(/^|~/gm, () => pick('', '', ' ', '\t '))
          .replace(/ /g, () => pick(' ', ' ', '   ', '\t'))
          .replace(/$/gm, () => pick('', '', ' ', ' # é } {')),
      );
    }),
    { seed: 3, numRuns: 400 },
  );
});

test('formatting keeps the meaning of every example', () => {
  const folder = new URL('../../examples/', import.meta.url);
  const names = readdirSync(folder).filter((name) => name.endsWith('.mtrace'));
  expect(names.length).toBeGreaterThan(5);
  for (const name of names) expectSameMeaning(readFileSync(new URL(name, folder), 'utf8'));
});

test('a range far into a long block is laid out as the whole text is', () => {
  const lines = [
    'repeat 2 {',
    ...Array.from({ length: 2500 }, (_, at) => (at % 700 ? 'nop' : `l${at}: nop`)),
    '}',
  ];
  const entriesOf = (...range) => [...layOut(lines, ...range)].filter(Boolean);
  expect(entriesOf(1990, 2010)).toEqual(entriesOf().slice(1990, 2011));
  expect(entriesOf(2400, 2400)).toEqual([[2400, `${' '.repeat(10)}nop`]]);
});
