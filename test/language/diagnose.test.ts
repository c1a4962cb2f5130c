import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagnose } from '../../src/language/diagnose';
import { InputError } from '../../src/trace/input-error';
import { decode, refusal } from './decode';

const messages = (text, limit?) => diagnose(text, 't.mtrace', limit).errors.map(({ message }) => message);

// prettier-ignore
test.each([
  ['nop\n  laod r1 <- [8]', '2:3: unknown operation "laod"; did you mean "load"?'],
  ['sotre [8]', '1:1: unknown operation "sotre"; did you mean "store"?'],
  ['ret', '1:1: unknown operation "ret"; did you mean "return"?'],
  ['load [8] latancy 3', '1:10: unexpected "latancy"; did you mean "latency"?'],
  ['jump -> lop\nloop: nop', '1:9: unknown label or loop variable "lop"; did you mean "loop"?'],
  ['load [ff00]', '1:7: unknown label or loop variable "ff00"; hexadecimal starts with 0x'],
  ['load [r2 + 8]', '1:7: unknown label or loop variable "r2"; a trace states addresses and values as numbers'],
  ['load [8] = 3 // three', '1:14: a comment starts with "#"'],
  ['; three', '1:1: a comment starts with "#"'],
  ['repeat 1,000 {\n}', '1:9: digits are grouped with "_"'],
  ['expect cycles < 4,182', '1:18: digits are grouped with "_"'],
  ['load r1 ← [8]', '1:9: the arrow is written "<-"'],
  ['alu r256', '1:5: unknown register "r256"'],
  ['alu r1, r2, r3, r4, r5', '1:21: a micro-op has at most 4 destinations'],
  ['store [8] via r1, r2, r3 <- r4, r5, r6, r7', '1:41: a micro-op has at most 6 sources'],
  ['load [8]:0', '1:10: a size must be from 1 to 64, not 0'],
  ['load [8]:65', '1:10: a size must be from 1 to 64, not 65'],
  ['load [1 << 64]', '1:7: an address must be from 0 to 0xffffffffffffffff'],
  ['load [3 / 2]', '1:7: an address must be a whole number, not 1.5'],
  ['store [8]:1 = 256', '1:15: the value does not fit in 1 byte'],
  ['alu latency 65536', '1:13: a latency must be from 1 to 65535'],
  ['alu length 16', '1:12: a length must be from 0 to 15'],
  ['alu miss', '1:5: only a load, store or atomic can "miss"'],
  ['alu mispredict', '1:5: only a branch, jump, call or return can "mispredict"'],
  ['load [8] miss miss', '1:15: "miss" is given twice'],
  ['branch -> 0x10', '1:15: expected "taken" or "not taken"'],
  ['jump not taken', '1:6: a jump is always taken'],
  ['+ alu', '1:3: a "+" line must follow an instruction'],
  ['jump\n+ alu', '2:3: a control transfer must be the last micro-op'],
  [`nop${'\n+ nop'.repeat(64)}`, '65:3: an instruction has at most 64 micro-ops'],
  ['alu\nwrong alu', '2:7: a wrong path must directly follow a branch'],
  ['repeat 0 { jump }\nwrong alu', '2:7: a wrong path must directly follow a branch'],
  ['jump\nwrong snoop [0]', '2:7: a snoop cannot be on a wrong path'],
  ['snoop [60]:8', '1:1: a snoop stays within one 64-byte line'],
  ['a: nop\nA: nop', '2:1: the label "a" is already on line 1'],
  ['top : nop', '1:1: a label takes no space before its ":"'],
  ['repeat 2 {\nnop', '1:1: this block has no closing "}"'],
  ['nop\n}', '2:1: this "}" closes no block'],
  ['repeat 2 as i\n{\nload [i]\n}', '1:14: expected "{" on the line of its "repeat"'],
  ['repeat 2 as i\nload [i]\n}', '1:14: expected "{" on the line of its "repeat"'],
  ['jump\nwrong\n{\nnop\n}', '2:6: expected "{" or an instruction after "wrong"'],
  ['repeat 3 as i { load [1 - i] }', '1:23: an address must be from 0 to 0xffffffffffffffff, not -1 (when i = 2)'],
  ['repeat 2 as i { (4*i) nop }\nnop', '2:1: this line needs a PC'],
  ['nop\nuse blind', '2:5: "use" must come before the first instruction'],
  ['nop\nmemory [0] = 1', '2:1: "memory" must come before the first instruction'],
  ['expect violations = 0', '1:19: unexpected "="; did you mean "=="?'],
])('%j gets one error, the same in the editor and in a run', (text, start) => {
  const { message } = refusal(() => decode(text));
  expect(message).toContain(`t.mtrace:${start}`);
  expect(messages(text)).toEqual([message]);
});

test('every faulty line is reported, in order, up to the limit', () => {
  const text = 'jump -> nowhere\nlaod\nnop\nalu r999';
  expect(diagnose(text, 't').errors.map(({ place }) => place.line)).toEqual([1, 2, 4]);
  expect(messages('laod\n'.repeat(100), 5)).toHaveLength(5);
});

test('a faulty line does not put its neighbours in the wrong', () => {
  expect(messages('top: laod\n+ alu\nbrnch\nwrong nop\njump -> top')).toHaveLength(2);
});

test('a long loop is tried at its far end without being run', () => {
  expect(messages('repeat 1e15 as i { load [1e15 - 2 - i] }')).toEqual([
    expect.stringContaining('not -1 (when i = 999999999999999)'),
  ]);
});

test('sound directives survive errors around them', () => {
  const { preamble, expectations } = diagnose('use blind\nset rob\nlaod\nexpect ipc > 1', 't');
  expect([preamble.use[0].id, expectations[0].text]).toEqual(['blind', 'ipc > 1']);
});

test('however a trace is mistyped, the editor and a run agree on whether it is sound', () => {
  const tokens = `use blind
    set rob = 64
    table ssit [ top >> 2 ] . ssid = 1
    memory [ 64 ] : 4 = - 1
    repeat 3 as i {
    top: ( 4096 ) store [ 64 + max ( i , 1 ) ] : 4 via r1 <- r2 = i ? 1 : 2
    + load r3 <- [ 64 ] miss
    branch r3 -> top taken if i < 2 mispredict
    wrong { nop length 2 }
    snoop [ 64 ] = 1 after 3
    }
    expect a . b [ 1 ] == "x"`.match(/\S+|\n/g);
  const position = fc.nat(tokens.length - 1);
  const edits = fc.array(
    fc.tuple(position, fc.nat(2), fc.oneof(fc.constantFrom('', ...tokens), fc.string())),
    { maxLength: 3 },
  );
  fc.assert(
    fc.property(edits, (changes) => {
      const edited = [...tokens];
      for (const [at, removed, inserted] of changes) edited.splice(at, removed, inserted);
      const text = edited.join(' ');
      const { errors } = diagnose(text, 't.mtrace');
      for (const error of errors) expect(error.message).toMatch(/^t.mtrace:\d+:\d+: /);
      if (errors.length > 0) expect(() => decode(text)).toThrow(InputError);
      else decode(text);
    }),
    { seed: 3, numRuns: 3000 },
  );
});
