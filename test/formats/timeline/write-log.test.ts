import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rowsOfRun } from '../../../src/debugger/timeline/run-rows';
import { writeTimelineLog } from '../../../src/formats/timeline/write-log';
import { openProgram } from '../../../src/machine/input';
import { createSimulation } from '../../../src/machine/simulation';
import { inspectorOf, randomMachine, rowsOf } from '../../debugger/timeline/runs';
import { randomTrace } from '../../pipeline/random-traces';
import { EXAMPLES } from '../../riscv/example-programs';
import { requestOf } from '../../simulation';
import { temporaryFolder } from '../trace-files';
import { openLog } from './logs';

function written(format, rows) {
  const path = join(temporaryFolder(), 'log');
  writeTimelineLog(path, format, rows);
  return path;
}

/** What both a row of ours and one from O3PipeView tell. */
function gistOf({ row, label, fate, instruction, endedAt, spans }, dispatchOf) {
  const own = spans.filter(({ lane }) => lane === 0);
  const attempt = own.findLast(({ phase }) => phase === 'execute');
  return {
    ...{
      row,
      label,
      fate,
      instruction,
      fetchedAt: own[0].from,
      dispatchedAt: dispatchOf(own),
      issuedAt: attempt?.from,
    },
    completedAt: own.find(({ stage, undone }) => stage === 'complete' && !undone)?.from,
    retiredAt: fate === 'retired' ? endedAt : undefined,
  };
}

async function expectToReadBack(rows) {
  const [kanata, o3] = [await openLog(written('Kanata', rows)), await openLog(written('O3PipeView', rows))];
  expect(kanata.rows(0, rows.length + 1)).toEqual(rows);

  const back = o3.rows(0, rows.length + 1);
  const dispatchOf = (own) => own.find(({ stage }) => stage === 'dispatch')?.from;
  expect(back.map((row) => gistOf(row, dispatchOf))).toEqual(rows.map((row) => gistOf(row, dispatchOf)));
  const writeOf = ({ spans }) => spans.find(({ phase }) => phase === 'write')?.to;
  expect(back.map(writeOf)).toEqual(rows.map(writeOf));

  const count = (kind) => rows.flatMap(({ events }) => events).filter((event) => event.kind === kind).length;
  const totals = {
    rows: rows.length,
    retired: rows.findLast(({ fate }) => fate === 'retired').instruction + 1,
    squashed: rows.filter(({ fate }) => fate === 'squashed').length,
  };
  for (const log of [kanata, o3])
    expect([log.overview().samples.at(-1), log.overview().warnings]).toMatchObject([totals, []]);
  expect(kanata.overview().samples.at(-1).events).toMatchObject({
    violation: count('violation'),
    replay: count('replay'),
  });
}

test('the logs of random traces read back row for row', async () => {
  const property = fc.asyncProperty(randomTrace, randomMachine, (text, options) =>
    expectToReadBack(rowsOf(text, options)),
  );
  await fc.assert(property, { numRuns: 40, seed: 3 });
});

test("a program's logs read back row for row", async () => {
  const program = openProgram(join(EXAMPLES, 'histogram.elf'));
  const simulation = createSimulation(program, [requestOf({ use: ['blind'] })], { skip: 'main', max: 2000 });
  const rows = [...rowsOfRun(inspectorOf(simulation))];
  expect(rows.map(({ where }) => where)).toContainEqual(expect.stringMatching(/^histogram\.c:\d+ in main$/));
  await expectToReadBack(rows);
});

test('no text breaks a log', async () => {
  const [row] = rowsOf('alu r1');
  const pieces = [
    '\t',
    '\n',
    '\r',
    ':',
    ';',
    '\\',
    '\\n',
    '\\u{9}',
    ' ',
    '\u00a0',
    '\u2028',
    '\ufeff',
    '\ud800',
    '😀',
    'O3PipeView:',
    'a',
  ];
  const property = fc.asyncProperty(fc.string({ unit: fc.constantFrom(...pieces) }), (text) =>
    expectToReadBack([
      {
        ...row,
        label: `0x10  ${text}`,
        where: text,
        details: [text],
        events: [{ kind: 'replay', cycle: 1, text }],
      },
    ]),
  );
  await fc.assert(property, { numRuns: 50, seed: 4 });
});

const MIXED = `use blind
repeat 5 {
  div r1
  store [0x80]:8 via r1 <- r2 miss
  load r2 <- [0x80]:8
  load r3 <- [0x100]:8 via r2 miss
}`;

test('a Kanata log keeps to the format: ids count up, and every line is of an instruction that is alive', () => {
  const [header, start, ...lines] = readFileSync(written('Kanata', rowsOf(MIXED)), 'utf8')
    .trimEnd()
    .split('\n');
  expect([header, start]).toEqual(['Kanata\t0004\tMisspec', 'C=\t0']);
  const alive = new Set();
  let started = 0;
  const faulty = lines.filter((line) => {
    const [command, id, other] = line.split('\t');
    if (command === 'C') return !(Number(id) > 0);
    if (command === 'I') return !alive.add(id) || Number(id) !== started++;
    if (command === 'R') return !alive.delete(id);
    return !alive.has(id) || (command === 'W' && Number(other) >= Number(id));
  });
  expect([faulty, alive.size]).toEqual([[], 0]);
  expect(lines).toContainEqual(expect.stringMatching(/^S\t0\t0\tX\t/));
});

test('an O3PipeView record has seven lines, and no colon in its disassembly', () => {
  const text = readFileSync(
    written('O3PipeView', rowsOf('store [0x80]:8\nalu r1 latency 9', { set: { frontEndDepth: 3 } })),
    'utf8',
  );
  expect(text.split('\n').slice(1, 8).join('\n').replaceAll('O3PipeView:', '')).toMatch(
    /^fetch:1000:0x00001000:0:1:store \[0x80\];8\ndecode:2000\nrename:4000\ndispatch:4000\nissue:5000\ncomplete:\d+000\nretire:\d+000:store:\d+000$/,
  );
});
