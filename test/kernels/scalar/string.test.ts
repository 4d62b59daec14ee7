import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Value } from '../../../src/ir/values.js';
import { build, type Settings, valueOf } from '../support.js';

const run = (name: string, args: readonly (string | number | null)[], settings?: Settings) =>
  valueOf(
    build(
      name,
      args.map((arg) => `${arg}::${typeof arg === 'number' ? 'i64' : 'string'}`),
      settings,
    ),
  );

it.each<[string, (string | number | null)[], Settings, Value]>([
  ['char_length', ['aé😀'], {}, 3n],
  ['substring', ['😀a😀b', 2, 2], {}, 'a😀'],
  ['substring', ['abc', 0, 2], {}, 'a'],
  ['substring', ['abc', 2], {}, 'bc'],
  ['substring', ['abc', 9, 2], {}, ''],
  ['substring', ['abc', 2, -1], {}, ''],
  ['substring', ['ab😀', -2, 1], {}, 'b'],
  ['substring', ['abc', -5, 3], {}, 'a'],
  ['substring', ['abc', -1, 4], { negative_start: 'LEFT_OF_BEGINNING' }, 'ab'],
  ['concat', ['a', null, 'b'], {}, null],
  ['concat', ['a', null, 'b'], { null_handling: 'IGNORE_NULLS' }, 'ab'],
  ['starts_with', ['École', 'éc'], { case_sensitivity: 'CASE_INSENSITIVE' }, true],
  ['starts_with', ['École', 'éc'], { case_sensitivity: 'CASE_INSENSITIVE_ASCII' }, false],
  ['ends_with', ['ΟΔΟΣ', 'ος'], { case_sensitivity: 'CASE_INSENSITIVE' }, true],
  ['like', ['İß', '__'], { case_sensitivity: 'CASE_INSENSITIVE' }, true],
  ['contains', ['abc', ''], {}, true],
  ['like', ['a\\b', 'a\\_'], {}, true],
  ['like', ['10%', '%!%', '!'], {}, true],
  ['like', ['100', '%!%', '!'], {}, false],
  ['like', ['a!', 'a!!', '!'], {}, true],
])('%s%j with %j is %s', (name, args, settings, expected) => {
  expect(run(name, args, settings)).toBe(expected);
});

it('refuses a bad escape and, if asked to, a negative start', () => {
  expect(() => run('like', ['a', 'a!', '!'])).toThrow('ends with its escape');
  expect(() => run('like', ['a', 'a', '!!'])).toThrow('not one character');
  expect(() => run('substring', ['a', -1, 1], { negative_start: 'ERROR' })).toThrow('negative start -1');
});

it('matches like patterns as a regular expression does', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '😀', '\n', '%', '_'), maxLength: 6 });
  const property = fc.property(text, text, (input, pattern) => {
    const expected = new RegExp(`^${pattern.replaceAll('%', '.*').replaceAll('_', '.')}$`, 'su').test(input);
    expect(run('like', [input, pattern])).toBe(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

it('ends on a pattern that would never end with full backtracking', () => {
  expect(run('like', ['a'.repeat(2000), `${'%a'.repeat(100)}%b`])).toBe(false);
});
