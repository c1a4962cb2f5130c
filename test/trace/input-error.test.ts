import { expect, test } from 'vitest';
import { suggestion } from '../../src/trace/input-error';

test('swapped letters count as one edit', () => {
  expect(suggestion('laod', ['fadd', 'load'])).toBe('; did you mean "load"?');
});

test('a far word gets no suggestion, even with the same letters', () => {
  expect(suggestion('erots', ['store', 'load'])).toBe('');
});
