import { expect, test } from 'vitest';
import { z } from 'zod';
import { checkClaim, claimSchema, needsAccesses } from '../../../src/study/claims';
import { InputError } from '../../../src/trace/input-error';

const STUDY = {
  inputs: ['histogram'],
  machines: ['blind', 'store-sets'],
  varied: { rob: [64, 128], iq: [8] },
};
const claimOf = (check) => ({ claim: 'It is so.', checks: [{ of: 'blind', ...check }] });

test.each([
  [{ claim: 'It is so.', checks: [] }, 'at least one check'],
  [claimOf({}), 'exactly one of "above"'],
  [claimOf({ above: 1, below: 2 }), 'exactly one of'],
  [claimOf({ near: 1 }), '"near" needs "within"'],
  [claimOf({ above: 1, times: 2 }), '"times" goes with "atMost" or "atLeast", not with "above"'],
  [claimOf({ abov: 1 }), 'abov'],
])('%j is refused: %s', (claim, message) => {
  expect(claimSchema.safeParse(claim).error.issues[0].message).toContain(message);
});

test.each([
  [{ above: 'store-set' }, 'unknown machine "store-set" in a claim; did you mean "store-sets"?'],
  [{ above: { machine: 'blind', minus: 'oracle' } }, 'the study has blind, store-sets'],
  [{ above: 1, inputs: ['histgram'] }, 'unknown input "histgram" in a claim; did you mean "histogram"?'],
  [{ above: 1, metric: 'violationPki' }, 'did you mean "violationsPki"?'],
  [{ above: 1, metric: 'readPki.ssit' }, 'did you mean "readsPki.ssit"?'],
  [{ above: 1, metric: 'constructor' }, 'unknown metric'],
  [{ above: 1, at: { robs: 64 } }, 'unknown varied setting "robs" in a claim; did you mean "rob"?'],
  [{ above: 1, at: { rob: 96 } }, 'rob=96, but the study runs 64, 128'],
  [{ risesWith: 'ROB' }, 'did you mean "rob"?'],
  [{ risesWith: 'iq' }, 'at least two values'],
  [{ fallsWith: 'rob', at: { rob: 64 } }, '"at" cannot fix it'],
  [{ atMost: 'blind' }, 'compares "blind" with itself'],
  [{ atMost: { machine: 'blind' } }, 'compares "blind" with itself'],
  [{ above: { machine: 'store-sets', inputs: ['histogram'] }, on: 'every' }, 'input by input'],
])('the check %j does not fit its study: %s', (check, message) => {
  const checking = () => checkClaim(claimSchema.parse(claimOf(check)), STUDY);
  expect(checking).toThrow(InputError);
  expect(checking).toThrow(message);
});

test('accesses are needed wherever a claim reads one', () => {
  expect(needsAccesses([claimOf({ above: 1 })])).toBe(false);
  expect(needsAccesses([claimOf({ above: { machine: 'blind', metric: 'searchesPki.lq' } })])).toBe(true);
});

test('every key of a claim and of a check is described for an editor', () => {
  const { properties } = z.toJSONSchema(claimSchema);
  const keys = Object.entries({ ...properties.checks.items.properties, ...properties });
  expect(keys.filter(([, { description }]) => !description)).toEqual([]);
});
