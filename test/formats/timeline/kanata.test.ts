import { expect, test } from 'vitest';
import { complaintAbout, logOf, stagesOf } from './logs';

/** Columns are separated by `|` here, and lines by `;` too. */
const kanata = (body: string) =>
  `Kanata|0004\n${body.trim()}\n`.replace(/\s*[;\n]\s*/g, '\n').replaceAll('|', '\t');
const rowsOf = async (body: string) => (await logOf(kanata(body))).rows(0, 100);

test('a stage ends at its E line, at the next stage of its lane, or with its instruction', async () => {
  const [row] = await rowsOf(`
    C=|10; I|0|0|0; S|0|0|F; S|0|1|stl
    C|2; S|0|0|X; E|0|0|F
    C|1; E|0|1|stl
    C|1; E|0|0|X
    C|1; S|0|0|Cm
    C|1; R|0|0|0`);
  expect([stagesOf(row), stagesOf(row, 1)]).toEqual(['F 10-12, X 12-14, Cm 15-16', 'stl 10-13']);
  expect(row.spans.map(({ phase }) => phase)).toEqual(['front end', 'wait', 'execute', 'done']);
  expect(row).toMatchObject({ fate: 'retired', endedAt: 16, instruction: 0 });
});

test('labels append, also after a flush, and columns beyond the format mean nothing', async () => {
  const [row] = await rowsOf(String.raw`
    I|0|0|1; L|0|0|1000:; L|0|1|one\ntw|where; L|0|1|o; S|0|0|F; L|0|2|miss
    C|1; R|0|0|1; L|0|0| <img src=x>`);
  expect(row).toMatchObject({
    label: '1000: <img src=x>',
    details: ['thread 1', 'one', 'two', 'F: miss'],
    fate: 'squashed',
  });
  expect([row.instruction, row.where]).toEqual([undefined, undefined]);
});

test('ids and lanes may be anything, and an arrow ends where execution starts', async () => {
  const rows = await rowsOf(`
    I|70|0|0; I|9|1|0; I|40|2|0; W|40|9|0; S|40|main|F; S|40|stall|stl
    C|3; S|40|main|X`);
  expect(rows[2].links).toEqual([{ kind: 'register', fromRow: 1, toCycle: 3 }]);
  expect([stagesOf(rows[2]), stagesOf(rows[2], 1), rows[2].fate]).toEqual([
    'F 0-3, X 3-4',
    'stl 0-4',
    'in flight',
  ]);
});

test('lines about an unknown instruction are left out with a warning, and none ends twice', async () => {
  const log = await logOf(kanata('I|5|0|0; S|4|0|F; W|5|3|0; C|1; R|5|0|0; R|5|0|0'));
  expect(log.overview().warnings).toEqual([expect.stringContaining('2, from line 3')]);
  expect(log.overview().samples.at(-1)).toEqual({ cycle: 1, rows: 1, retired: 1, squashed: 0, events: {} });
});

test('the row at a cycle is the oldest that has not ended, but not one that its simulator lost', async () => {
  const log = await logOf(
    kanata('I|0|0|0; I|1|0|0; I|2|0|0; I|3|0|0; I|4|0|0; C|2; R|2|0|1; C|2; R|1|0|0; C|5'),
  );
  expect([0, 4, 5, 9, 10].map((cycle) => log.rowAt(cycle))).toEqual([1, 1, 3, 3, 4]);
});

test.each([
  ['I|0|0|0; C|soon', '3: the cycle count must be a whole number, not "soon"'],
  ['I|0|0|0; C|5; C|-1', '4: time goes back here, from cycle 5 to 4'],
  ['I|0|0|0; S|0|0', '3: the line lacks its stage'],
  ['I|0|0|0; R|0|0|2', '3: the type must be 0 to retire or 1 to flush'],
  ['I|0|0|0; Kanata|0004', '3: a second log starts here'],
  ['C|1', 'undefined: this Kanata log holds no instructions'],
])('%s is refused with its line and cause', async (body, complaint) => {
  expect(await complaintAbout(kanata(body))).toContain(complaint);
});

test('another version is refused', async () => {
  expect(await complaintAbout('Kanata\t0003\nI\t0\t0\t0\n')).toContain('version 0003');
});
