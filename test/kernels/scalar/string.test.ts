import fc from 'fast-check';
import { expect, it } from 'vitest';
import { signatureOf } from '../../../src/ir/expressions.js';
import type { Value } from '../../../src/ir/values.js';
import { aggregateCall } from '../../../src/kernels/calls.js';
import { build, compute, operand, type Settings, valueOf } from '../support.js';

const run = (name: string, args: readonly (string | number | null)[], settings?: Settings) =>
  valueOf(
    build(
      name,
      args.map((arg) => `${arg}::${typeof arg === 'number' ? 'i64' : 'string'}`),
      settings,
    ),
  );

const HUGE = 2 ** 53;
const ASCII_CASE = { case_sensitivity: 'CASE_INSENSITIVE_ASCII' };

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
  ['like', ['x%', 'xX%', 'X'], { case_sensitivity: 'CASE_INSENSITIVE' }, true],
  ['octet_length', ['aé€😀'], {}, 10n],
  ['bit_length', [''], {}, 0n],
  ['reverse', ['a😀é'], {}, 'é😀a'],
  ['left', ['😀a😀', -1], {}, '😀a'],
  ['left', ['abc', -HUGE], {}, ''],
  ['right', ['😀a😀', -1], {}, 'a😀'],
  ['right', ['abc', 0], {}, ''],
  ['right', ['abc', HUGE], {}, 'abc'],
  ['repeat', ['', HUGE], {}, ''],
  ['repeat', ['a', -1], {}, ''],
  ['replace_slice', ['😀ab', 2, 0, '-'], {}, '😀-ab'],
  ['replace_slice', ['😀ab', 2, HUGE, '-'], {}, '😀-'],
  ['replace_slice', ['😀ab', 4, 1, '-'], {}, null],
  ['replace_slice', ['ab', 1, -1, '-'], {}, null],
  ['string_split', ['a😀', ''], {}, ['a', '😀']],
  ['string_split', [',a,', ','], {}, ['', 'a', '']],
  ['concat_ws', ['-', '', null, 'b'], {}, '-b'],
  ['concat_ws', ['-', null], {}, ''],
  ['strpos', ['😀😀a', 'a'], {}, 3n],
  ['strpos', ['', ''], {}, 1n],
  ['strpos', ['İßÉ', 'é'], { case_sensitivity: 'CASE_INSENSITIVE' }, 3n],
  ['count_substring', ['aaaaa', 'aa'], {}, 2n],
  ['replace', ['aaa', 'aa', '$&'], {}, '$&a'],
  ['replace', ['ab', '', '-'], {}, 'ab'],
  ['replace', ['İ𐐀X𐐨', '𐐨', '-'], { case_sensitivity: 'CASE_INSENSITIVE' }, 'İ-X-'],
  ['upper', ['aßé𐐨'], {}, 'AßÉ𐐀'],
  ['upper', ['aé'], { char_set: 'ASCII_ONLY' }, 'Aé'],
  ['lower', ['İΟΣ'], {}, 'iοσ'],
  ['swapcase', ['aÉ1'], {}, 'Aé1'],
  ['capitalize', ['ǆa B'], {}, 'ǅa B'],
  ['capitalize', [''], {}, ''],
  ['initcap', ['éTÉ the-1st a'], {}, 'Été The-1st A'],
  ['title', ['the END of AN era'], {}, 'The End Of an Era'],
  ['trim', ['😀😁a😀', '😀'], {}, '😁a'],
  ['trim', [' \ta '], {}, '\ta'],
  ['ltrim', ['aa', 'a'], {}, ''],
  ['rtrim', [' a ', ''], {}, ' a '],
  ['lpad', ['😀', 4, 'a😁'], {}, 'a😁a😀'],
  ['lpad', ['a', HUGE, ''], {}, 'a'],
  ['rpad', ['😀', 2], {}, '😀 '],
  ['center', ['a', 4, '😀'], {}, '😀a😀😀'],
  ['center', ['a', 4, '*'], { padding: 'LEFT' }, '**a*'],
  ['regexp_like', ['😀', '^.$'], {}, true],
  ['regexp_like', ['a\nb', '^b'], {}, false],
  ['regexp_like', ['a\nb', '^b'], { multiline: 'MULTILINE_ENABLED' }, true],
  ['regexp_like', ['a\nb', 'a.b'], { dotall: 'DOTALL_ENABLED' }, true],
  ['regexp_like', ['É', 'é'], { case_sensitivity: 'CASE_INSENSITIVE' }, true],
  ['regexp_like', ['É', 'é'], ASCII_CASE, false],
  ['regexp_like', ['\u212a', '[a-z]'], ASCII_CASE, false],
  ['regexp_like', ['A', '[^]a]'], ASCII_CASE, false],
  ['regexp_like', ['A', '[^^a]'], ASCII_CASE, false],
  ['regexp_like', ['ABC.d1e-', '^(?P<n>a)[b-c]{2}\\Q.D\\E\\d\\x45[-[:lower:]]$'], ASCII_CASE, true],
  ['regexp_like', ['a'.repeat(5000), '^(a+)+b'], {}, false],
  ['regexp_match_substring', ['😀a1b2c3', '(?<letter>[a-z])(\\d)', 3, 2, 2], {}, '3'],
  ['regexp_match_substring', ['a', 'b'], {}, ''],
  ['regexp_match_substring_all', ['ab a', 'a(b)?', 1, 1], {}, ['b', '']],
  ['regexp_strpos', ['😀a😀a', 'a', 1, 2], {}, 4n],
  ['regexp_strpos', ['a', 'a', HUGE, 1], {}, 0n],
  ['regexp_count_substring', ['😀😀', ''], {}, 3n],
  ['regexp_replace', ['a1b2', '(.)(\\d)', '\\2\\\\\\1'], {}, '1\\a2\\b'],
  ['regexp_replace', ['ab', '(a)', '$1${1}0\\$1$$$x'], {}, 'aa0$1$$xb'],
  ['regexp_replace', ['😀aaa', 'a', '-', 3, 2], {}, '😀aa-'],
  ['regexp_string_split', ['a 😀b', ' *'], {}, ['a', '😀', 'b']],
])('%s%j with %j is %s', (name, args, settings, expected) => {
  expect(run(name, args, settings)).toEqual(expected);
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

it.each<[string, (string | number)[], string, string]>([
  ['regexp_like', ['a', 'a('], 'execution', 'bad regular expression "a("'],
  ['regexp_match_substring', ['a', '(a)', 1, 1, 2], 'execution', 'has no group 2'],
  ['regexp_strpos', ['a', 'a', 0, 1], 'execution', 'position'],
  ['regexp_replace', ['a', 'a', '\\'], 'execution', 'backslash'],
  ['center', ['a', 3, '**'], 'execution', 'not one character'],
  ['repeat', ['a', HUGE], 'limit', 'repeat'],
  ['lpad', ['a', 2 ** 31 - 1], 'limit', 'lpad'],
  ['center', ['a', HUGE], 'limit', 'center'],
  ['replace', ['a'.repeat(2 ** 10), 'a', 'b'.repeat(2 ** 20)], 'limit', 'replace'],
  ['regexp_replace', ['a'.repeat(2 ** 10), 'a', 'b'.repeat(2 ** 20)], 'limit', 'regexp_replace'],
  ['concat_ws', ['-'.repeat(2 ** 20), ...Array<string>(2 ** 10).fill('')], 'limit', 'concat_ws'],
])('refuses bad or huge arguments of %s (%#)', (name, args, code, message) => {
  expect(() => run(name, args)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }));
});

it('keeps a bound on the length where the result cannot exceed it', () => {
  expect(compute('upper', ['ßa::fixedchar<2>'])).toBe('ßA::fixedchar<2>');
  expect(compute('left', ['ab::varchar<3>', '1::i32'])).toBe('a::varchar<3>');
  expect(compute('substring', ['ab::fixedchar<2>', '2::i32'])).toBe('b::string');
  expect(compute('repeat', ['ab::varchar<3>', '2::i64'])).toBe('abab::string');
});

it('joins the values of string_agg in order, however its states are merged', () => {
  const measure = aggregateCall('string_agg', [operand('string?'), operand('string')]);
  const accumulator = measure.fn.implement(signatureOf(measure));
  const stateOf = (values: Value[]) =>
    values.reduce<unknown>((state, value) => accumulator.update(state, [value, ', ']), accumulator.create());
  const values = [null, '', 'a', null, '😀'];
  for (let at = 0; at <= values.length; at++) {
    const merged = accumulator.merge(stateOf(values.slice(0, at)), stateOf(values.slice(at)));
    expect(accumulator.finish(merged)).toBe(', a, 😀');
  }
  expect(accumulator.finish(stateOf([null]))).toBeNull();
});
