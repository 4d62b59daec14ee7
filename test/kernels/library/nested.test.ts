import { describe, expect, it } from 'vitest';
import { constantValue } from '../../../src/compiler/lower/constant-value.js';
import { literal } from '../../../src/ir/expressions.js';
import { DEFAULT_LIMITS } from '../../../src/ir/limits.js';
import { parseType } from '../../../src/ir/parse-type.js';
import type { Value } from '../../../src/ir/values.js';
import { call } from '../../../src/kernels/calls.js';
import '../../../src/kernels/library/library.js';
import { operand, valueOf } from '../support.js';
import type { Expression } from '../../../src/ir/expressions.js';

const of = (type: string, value: Value): Expression => literal(value, parseType(type));
const ints = (...elements: (number | null)[]): Expression => of('list<i32?>', elements);
const floats = (...elements: (number | null)[]): Expression => of('list<fp64?>', elements);
const n = (value: number | null): Expression => of('i32', value);
const text = (value: string): Expression => of('string', value);
const NO_LIST = of('list<i32>', null);
const FIVE = ints(1, 2, 3, 4, 5);
const MAP = of('map<string,i32?>', [
  ['a', 1],
  ['b', null],
]);

describe("the library's functions on lists and maps", () => {
  // prettier-ignore
  it.each<[string, Expression[], Value, Record<string, string[]>?]>([
    ['list_extract', [FIVE, n(-2)], 4],
    ['list_extract', [FIVE, n(0)], null],
    ['list_slice', [FIVE, n(-9), n(2)], [1, 2]],
    ['list_slice', [FIVE, n(-1), n(1), n(-2)], [5, 3, 1]],
    ['list_slice', [FIVE, n(3), n(2), n(2)], []],
    ['list_contains', [ints(1, null), n(2)], false],
    ['list_contains', [ints(1, null), n(2)], null, { nulls: ['UNKNOWN'] }],
    ['list_contains', [floats(-0, NaN), of('fp64', NaN)], true],
    ['list_contains', [floats(-0), n(0)], false, { negative_zero: ['DISTINCT'] }],
    ['list_position', [ints(null, 1, null), n(null), n(2)], 3n],
    ['list_positions', [ints(7, 1, 7), n(7)], [1n, 3n]],
    ['list_remove', [ints(1, null, 1, 1), n(1), n(2)], [null, 1]],
    ['list_replace', [ints(1, null), n(null), of('fp64', 0.5)], [1, 0.5]],
    ['list_concat', [NO_LIST, NO_LIST], []],
    ['list_concat', [NO_LIST, NO_LIST], null, { null_lists: ['SKIP'] }],
    ['list_concat', [FIVE, NO_LIST], null, { null_lists: ['NULL'] }],
    ['list_prepend', [n(1), NO_LIST], [1]],
    ['list_resize', [ints(1), n(3)], [1, null, null]],
    ['list_repeat', [n(1), n(-1)], []],
    ['list_zip', [ints(1, 2), ints(3)], [[1, 3], [2, null]]],
    ['flatten', [of('list<list?<list<i32>>>', [[[1], [2]], null, [[]]])], [[1], [2], []]],
    ['array_to_string', [of('list<string?>', ['a', null, '']), text('-')], 'a-'],
    ['array_to_string', [of('list<string?>', ['a', null]), text('-'), text('*')], 'a-*'],
    ['list_distinct', [ints(2, null, 1, 2, null)], [2, 1]],
    ['list_distinct', [ints(2, null, 1, 2, null)], [2, null, 1], { nulls: ['MATCH'] }],
    ['list_intersect', [ints(3, 1, 3, 9), FIVE], [3, 1]],
    ['list_except', [ints(9, 1, 9), FIVE], [9]],
    ['list_has_all', [FIVE, ints(1, null)], true],
    ['list_has_any', [ints(null), ints(null)], true, { nulls: ['MATCH'] }],
    ['list_sort', [floats(0, null, -0, -1)], [-1, -0, 0, null], { negative_zero: ['DISTINCT'] }],
    ['list_max', [floats(null, Infinity, NaN)], NaN],
    ['list_sum', [ints(2 ** 31 - 1, null, 1)], 2n ** 31n],
    ['list_avg', [ints(null)], null],
    ['list_distance', [ints(0, 0), floats(3, 4)], 5],
    ['list_cosine_distance', [ints(0, 0), ints(1, 1)], null],
    ['list_normalize', [ints(3, 4)], [0.6, 0.8]],
    ['range', [n(5), n(0), n(-2)], [5n, 3n, 1n]],
    ['generate_series', [n(2)], [0n, 1n, 2n]],
    ['map_keys', [MAP], ['a', 'b']],
    ['map_extract', [MAP, text('b')], [null]],
    ['map_extract', [MAP, text('c')], []],
    ['positional_text', [of('fp64', -1.5e21)], '-1500000000000000000000'],
    ['positional_text', [of('fp32', Math.fround(1.1e-7))], '0.00000011'],
  ])('computes %s, case %#', (name, args, expected, options) => {
    expect(valueOf(call(name, args, { options }))).toEqual(expected);
  });

  it('steps by months from the timestamp before', () => {
    const args = [operand('2023-01-31::date'), operand('2023-03-31::date'), of('interval_year', 1)];
    const seconds = ['01-31', '02-28', '03-28'].map((day) => BigInt(Date.parse(`2023-${day}`) / 1000));
    expect(valueOf(call('generate_series', args))).toEqual(seconds);
  });

  it.each<[string, Expression[], string]>([
    ['map', [ints(1, 1), ints(2, 3)], 'a key twice'],
    ['map', [ints(null), ints(2)], 'a null key'],
    ['list_add', [ints(1), ints()], '1 and 0 elements'],
    ['range', [n(1), n(2), n(0)], 'step of range is 0'],
  ])('fails in %s, case %#', (name, args, message) => {
    expect(() => valueOf(call(name, args))).toThrow(message);
  });

  it('keeps lists within the limit on values, and counts the parts of repeated ones', () => {
    const limits = { ...DEFAULT_LIMITS, valueLength: 80 };
    expect(constantValue(call('range', [n(10)]), limits)).toHaveLength(10);
    for (const long of [call('range', [n(11)]), call('list_repeat', [FIVE, n(2)])]) {
      expect(() => constantValue(long, limits)).toThrow('would be too long');
    }
  });
});
