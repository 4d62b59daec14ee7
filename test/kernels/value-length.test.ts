import { expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/ir/limits.js';
import { simpleType } from '../../src/ir/types.js';
import { aggregateById } from '../../src/kernels/aggregate-registry.js';
import { loadFunctions } from '../../src/kernels/load-functions.js';
import { scalarById } from '../../src/kernels/scalar-registry.js';

const STRING = simpleType('string');
const SIGNATURE = { args: [STRING, STRING], result: STRING, options: {} };
const SHORT = { ...DEFAULT_LIMITS, valueLength: 5 };

it.each([
  ['concat', ['abc', 'def']],
  ['concat_ws', ['-', 'abc', 'de']],
  ['repeat', ['ab', 3]],
  ['replace', ['aaa', 'a', 'bb']],
  ['replace_slice', ['abcd', 1, 1, 'xyz']],
  ['regexp_replace', ['aaa', 'a', 'bb']],
  ['lpad', ['a', 6]],
])('%s obeys the limits that it was implemented with', async (id, args) => {
  await loadFunctions(() => [id]);
  const [limited, plain] = [SHORT, undefined].map((limits) => scalarById(id)!.implement(SIGNATURE, limits));
  expect(() => limited(args)).toThrow(`the result of ${id} would be too long (limits.valueLength is 5)`);
  expect(plain(args)).toHaveLength(6);
});

it('string_agg does too', () => {
  const joined = (limits?: typeof SHORT) => {
    const { create, update, finish } = aggregateById('string_agg')!.implement(SIGNATURE, limits);
    return finish(update(update(create(), ['abc', '-']), ['de', '-']));
  };
  expect(() => joined(SHORT)).toThrow('limits.valueLength is 5');
  expect(joined()).toBe('abc-de');
});
