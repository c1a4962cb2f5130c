import { describe, expect, test } from 'vitest';
import { diagnose } from '../../src/language/diagnose';
import { checkDirectives } from '../../src/machine/check-directives';
import { describeFailure } from '../../src/machine/expectations';
import { observe, simulate } from '../simulation';

const LOOP = `repeat 10 as i {
  top:  div     r1 <- r2, r3
  st:   store   [0x8000 + 8*i] via r1 <- r4
  LD:
        load    r5 <- [0x8000 + 8*i]
  far:  load    r6 <- [0x90000 + 64*i] miss
  br:   branch  r8 -> top taken if i < 9
}
`;

const verdictOn = (condition, options = {}, text = LOOP) =>
  simulate(`${text}expect ${condition}`, options).expectations[0];

describe('a label', () => {
  test.each([
    'ld.count == 10 && ld.pc == 0x1008',
    'ld.violations == 1 && ld[0].violations == 1 && ld[1].violations == 0 && ld[0].fetches == 2',
    'LD[1].SOURCE == "ST" && ld.source != "cache" && far.source == "cache"',
    'far.replays >= 10 && far.issues >= far.replays + 10 && top.replays == 0',
    'br.mispredictions == branchMispredictions && br.mispredictions > 0',
    'ld.fetchedAt < ld.dispatchedAt && ld.dispatchedAt < ld.issuedAt && ld.issuedAt < ld.executedAt',
    'ld.executedAt < ld.completedAt && ld.completedAt <= ld.committedAt && br.committedAt == cycles',
    'st.writtenAt >= st.committedAt && ld.committedAt == ld[9].committedAt',
  ])('tells that %s', (condition) => expect(verdictOn(condition)).toMatchObject({ passed: true }));

  test('gives the cycles of the events themselves', () => {
    const { events } = observe(LOOP, ['commit']);
    const { cycle } = events.filter(({ line }) => line === 5)[3];
    expect(verdictOn('ld[3].committedAt == 0').values).toEqual({ 'ld[3].committedAt': cycle });
  });

  test('names its own line, and not another at the same PC', () => {
    const text = '0x1000 store [0x8000]\n0x2000 load r1 <- [0x9000]\nagain: 0x2000 load r1 <- [0x8000]\n';
    expect(verdictOn('again.count == 1 && again.source == "0x1000"', { use: ['perfect'] }, text).passed).toBe(
      true,
    );
  });

  test("knows when the run's last store wrote, which the counters do not wait for", () => {
    const condition = 'st.writtenAt > cycles && on.blind.cycles == cycles';
    expect(verdictOn(condition, {}, 'st: store [0x8000] miss\n').passed).toBe(true);
  });

  test.each([
    ['ld.source == "cache"', 'expected ld.source == "cache", but ld.source is "st"'],
    ['ld[10].issues == 1', 'ld has no entry 10'],
    ['top.source == "st"', '"source" in top has no value here'],
    ['ld.replys == 0', 'unknown name "replys" in ld; did you mean "replays"?'],
    ['ld == 1', 'ld is not a single value'],
  ])('that fails in %s says why', (condition, message) =>
    expect(describeFailure(verdictOn(condition))).toContain(message),
  );
});

describe('another machine', () => {
  test("is the file's own with what the name adds, and has labels too", () => {
    const { values } = verdictOn('on.blind.cycles + on["blind, rob = 16"].cycles + on.blind.ld.violations', {
      set: { width: 2 },
    });
    const cycles = (set) => simulate(LOOP, { use: ['blind'], set: { width: 2, ...set } }).cycles;
    expect(values).toEqual({
      'on.blind.cycles': cycles({}),
      'on["blind, rob = 16"].cycles': cycles({ rob: 16 }),
      'on.blind.ld.violations': simulate(LOOP, { use: ['blind'], set: { width: 2 } }).violations,
    });
  });

  test.each([
    ['on.blnd.cycles > 0', 'unknown mechanism "blnd"; did you mean "blind"?'],
    ['on["lq-search.enabled=false"].cycles > 0', 'the checker failed'],
  ])('that cannot run in %s is the fault of that line', (condition, message) => {
    expect(verdictOn(condition).error).toMatch(/^trace\.mtrace:9:/);
    expect(verdictOn(condition).error).toContain(message);
  });
});

test.each([
  ['ld[7].source == "st" && on["rob=16"].st.writtenAt > 0', undefined],
  ['violations > 0 && ld.replys == 0', 'unknown name "replys" in ld; did you mean "replays"?'],
  ['on.blind.lb.count == 0', 'unknown name "lb" in on.blind; did you mean "ld"?'],
  ['on["rbo=1"].cycles > 0', 'unknown setting "rbo"; did you mean "rob"?'],
])('without a run, %s is found to be %s', (condition, reason) => {
  const { preamble, expectations } = diagnose(`${LOOP}expect ${condition}`, 'a.mtrace');
  expect(checkDirectives(preamble, expectations)[0]?.reason).toBe(reason);
});
