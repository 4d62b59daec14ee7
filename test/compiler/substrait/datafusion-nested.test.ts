import { describe, expect, it } from 'vitest';
import type { Value } from '../../../src/ir/values.js';
import '../../../src/kernels/library/library.js';
import * as p from '../../support/plans.js';
import { bare, failure, onOneRow, run } from './harness.js';

const { fn, i32, str } = p;
const NULL = p.lit({ null: {} });
const list = (...elements: p.Json[]): p.Json => fn('make_array', ...elements);
const ints = (...values: (number | null)[]): p.Json => list(...values.map((x) => (x === null ? NULL : i32(x))));
const valueOf = (expression: p.Json): Value => run(p.producedBy('datafusion', 85, bare(onOneRow(expression))))[0][0];

const x = { selection: p.reference(0, { lambdaParameterReference: {} }) };
const lambda = (body: p.Json): p.Json => ({
  lambda: { parameters: { types: [p.type('i32?')], nullability: 'NULLABILITY_REQUIRED' }, body },
});

describe("DataFusion's nested values", () => {
  // prettier-ignore
  it.each<[string, p.Json, Value]>([
    ['a position from 1', fn('array_element', ints(7, 8), i32(1)), 7],
    ['an empty list, in the type of its surroundings', fn('array_append', list(), str('a')), ['a']],
    ['an empty list as a default', fn('coalesce', NULL, list(), list(str('a'))), []],
    ['the search of a list that is written out', fn('array_has', ints(1, null), i32(2)), null],
    ['an intersection, in the order of the longer list', fn('array_intersect', ints(1, 2), ints(3, 2, 1)), [2, 1]],
    ['the count of all leaves', fn('cardinality', list(ints(1, 2), NULL, ints(3))), 3n],
    ['a sort, with nulls first at every depth', fn('array_sort', list(ints(1), ints(null), NULL)), [null, [null], [1]]],
    ['a comparison, where null is least', fn('lt', ints(null), ints(1)), true],
    ['floats joined as text', fn('array_to_string', list(p.fp64(2), NULL, p.fp64(0.5)), str(' ')), '2 0.5'],
    ['a missing key', fn('map_extract', fn('map', list(str('a')), ints(1)), str('b')), [null]],
    ['a numbered field', fn('get_field', fn('struct', i32(1), i32(2)), str('c1')), 2],
    ['structs that meet by name', list(fn('named_struct', str('a'), i32(1), str('b'), i32(2)), fn('named_struct', str('b'), i32(3), str('a'), i32(4))), [[1, 2], [4, 3]]],
    ['a cast of each element', p.cast(list(p.fp64(1.9)), 'list<i32?>'), [1]],
    ['a cast that gives null elements', p.cast(list(str('1'), str('a')), 'list<i32?>', 'RETURN_NULL'), [1, null]],
    ['a list as text', p.cast(list(ints(1, null), ints(2)), 'string'), '[[1, ], [2]]'],
    ['a lambda', fn('array_transform', ints(1, null), lambda(fn('add', x, x))), [2, null]],
    ['the first match of a lambda', fn('array_first', ints(1, null, 5, 6), lambda(fn('gt', x, i32(2)))), 5],
  ])('gives %s', (_, expression, expected) => {
    expect(valueOf(expression)).toEqual(expected);
  });

  it('refuses a field of a constant struct, whose names are lost', () => {
    const struct = p.lit({ struct: { fields: [{ i32: 1 }, { i32: 2 }] } });
    expect(failure(() => valueOf(fn('get_field', struct, str('a'))))).toMatchObject({ code: 'unsupported' });
  });
});
