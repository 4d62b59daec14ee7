// How real producers bend the specification: one test for each habit, through the public engine.
import { describe, expect, it } from 'vitest';
import * as p from '../support/plans.js';
import { bag, constants, lines, overT, planOf, t, typesOf } from './support.js';

const { field, fn, i32, lit, str } = p;
const declared = (type: string) => ({ outputType: p.type(type) });
const sum = constants(fn('add:i32_i32', i32(1), i32(2)));
const column = p.emit(t, 2);
const count = p.measure('count');

/** The plan with other extensions, and other fields in each declaration. */
function declaring(json: p.Json, extensions: p.Json, reference: p.Json) {
  const declarations = (json.extensions as { extensionFunction: p.Json }[]).map(({ extensionFunction }) => ({
    extensionFunction: { ...extensionFunction, extensionUrnReference: undefined, ...reference },
  }));
  return { ...json, extensionUrns: [], ...extensions, extensions: declarations };
}
const fromUri = (uri: string, json: p.Json) =>
  declaring(json, { extensionUris: [{ extensionUriAnchor: 7, uri }] }, { extensionUriReference: 7 });

describe('deleted fields', () => {
  const keys = { leftKeys: [p.reference(0)], rightKeys: [p.reference(0)] };
  const two = p.virtual('k:i32', [i32(2)]);
  const inline = { input: t, groupings: [{ groupingExpressions: [field(1)] }], measures: [count] };
  const interval = lit({ intervalDayToSecond: { seconds: 1, microseconds: 500_000 } });

  it.each<[string, p.Json, string[]]>([
    ['extension URIs', fromUri('/functions_arithmetic.yaml', sum), ['3']],
    ['integer offset and count', planOf({ fetch: { input: column, offset: '1', count: '2' } }), ['20', '30']],
    ['inline grouping keys', planOf({ aggregate: inline }, 2), ['x,2', 'y,1', 'z,1']],
    ['values', planOf(p.withFields(two, { virtualTable: { values: [{ fields: [{ i32: 4 }] }] } })), ['4']],
    ['args', constants(p.fnWith('subtract', [], { args: [i32(5), i32(2)] })), ['3']],
    ['microseconds and timestamp', constants(fn('add', lit({ timestamp: '2000' }), interval)), ['1502']],
    ['time and timestamp_tz', constants(lit({ time: '5' }), lit({ timestampTz: '7000' })), ['5,7']],
    ['left_keys', planOf(p.emit({ hashJoin: { left: t, right: two, type: 1, ...keys } }, 2)), ['20', '30']],
    ['JOIN_TYPE_SEMI', planOf(p.emit(p.join('SEMI', t, two, fn('equal', field(0), field(3))), 2)), ['20', '30']],
  ])('reads %s', async (_, plan, expected) => {
    expect(await bag(plan)).toEqual(expected);
  });

  it('give way to their successors', async () => {
    expect(await lines(planOf({ fetch: { input: column, count: '3', countExpr: p.i64(1) } }))).toEqual(['10']);
    expect(await lines(constants(p.fnWith('negate', [i32(1)], { args: [i32(2)] })))).toEqual(['-1']);
    const virtualTable = { values: [{ fields: [{ i32: 4 }] }], expressions: [{ fields: [i32(5)] }] };
    expect(await lines(planOf(p.withFields(two, { virtualTable })))).toEqual(['5']);
    const groupings = [{ groupingExpressions: [field(2)], expressionReferences: [0] }];
    expect(await bag(planOf(p.withFields(p.aggregate(t, [field(1)]), { groupings })))).toEqual(['x', 'y', 'z']);
  });
});

it('takes a project without emit for only its expressions in old DuckDB and DataFusion, and nowhere else', async () => {
  const total = planOf(p.aggregate(p.project(t, field(2)), [], p.measure('sum', [field(0)])));
  expect(await lines(p.producedBy('DuckDB', 53, total))).toEqual(['100']);
  expect(await lines(p.producedBy('datafusion', 42, total))).toEqual(['100']);
  expect(await lines(p.producedBy('DuckDB', 78, total))).toEqual(['5']);
  expect(await lines(total)).toEqual(['5']);
});

it('resolves by name where an extension reference dangles, is 4294967295 or names a folder', async () => {
  expect(await lines(declaring(sum, {}, { extensionUrnReference: 9 }))).toEqual(['3']);
  expect(await lines(declaring(sum, {}, { extensionUriReference: 4294967295 }))).toEqual(['3']);
  expect(await lines(fromUri('https://github.com/substrait-io/substrait/blob/main/extensions/', sum))).toEqual(['3']);
});

it('maps a file name or a URL to its URN', async () => {
  const url = 'https://github.com/substrait-io/substrait/blob/main/extensions/functions_arithmetic.yaml';
  expect(await lines(fromUri(url, sum))).toEqual(['3']);
  const counted = planOf(p.aggregate(t, [], p.measure('count:any', [field(0)])));
  expect(await typesOf(fromUri('/functions_aggregate_generic.yaml', counted))).toEqual(['i64']);
  expect(await typesOf(fromUri('/functions_aggregate_decimal_output.yaml', counted))).toEqual(['decimal<38,0>']);
});

it('takes 0 for an anchor', async () => {
  const plan = {
    ...constants({ scalarFunction: { arguments: [{ value: i32(2) }] } }),
    extensionUrns: [{ urn: 'extension:io.substrait:functions_arithmetic' }],
    extensions: [{ extensionFunction: { name: 'negate:i32' } }],
  };
  expect(await lines(plan)).toEqual(['-2']);
});

it("chooses overloads by argument types, and knows producers' own names", async () => {
  const plan = constants(
    fn('add:decimal_decimal', p.decimal('1.5'), p.decimal('2.25')),
    fn('and:bool?', p.bool(true), p.bool(false)),
    fn('btrim', str(' a ')),
    fn('character_length', str('héé')),
    fn('date_part', str('month'), p.date('2020-03-04')),
    fn('isnan', p.fp64(NaN)),
  );
  expect(await lines(plan)).toEqual(['375,false,a,3,3,true']);
  const measures = [p.measure('approx_distinct', [field(1)]), p.measure('count_star')];
  expect(await lines(planOf(p.aggregate(t, [], ...measures), 2))).toEqual(['3,4']);
});

it("reads a comparison declared with its operand's type as boolean", async () => {
  expect(await lines(overT(p.fnWith('lt', [field(0), i32(2)], declared('i32?'))))).toEqual([
    'true',
    'false',
    'false',
    'null',
  ]);
});

it('lets a declared numeric type win', async () => {
  expect(await lines(overT(p.fnWith('divide:i32_i32', [field(0), i32(4)], declared('fp64?'))))).toEqual([
    '0.25',
    '0.5',
    '0.5',
    'null',
  ]);
  const prices = p.virtual('x:decimal<3,2>', [p.decimal('1.25')], [p.decimal('2.50')]);
  const measures = [
    p.measure('avg:dec', [field(0)], declared('fp64?')),
    p.measure('sum:dec', [field(0)], declared('decimal?<4,1>')),
  ];
  expect(await lines(planOf(p.aggregate(prices, [], ...measures), 2))).toEqual(['1.875,38']);
  const product = p.fnWith('multiply:dec_dec', [p.decimal('1.25'), p.decimal('1.25')], declared('decimal<4,2>'));
  expect(await lines(constants(product))).toEqual(['156']);
});

it('converts mixed arguments to their common type', async () => {
  const plan = constants(
    fn('subtract', i32(1), p.decimal('0.25')),
    fn('multiply', p.decimal('1.5'), p.fp64(0.5)),
    fn('lt', p.date('2020-03-04'), str('2020-10-01')),
  );
  expect(await lines(plan)).toEqual(['75,0.75,true']);
});

it('counts a substring from 0 for Ibis alone', async () => {
  const plan = constants(fn('substring', str('abcd'), i32(1), i32(2)));
  expect(await lines(p.producedBy('ibis-substrait', 56, plan))).toEqual(['bc']);
  expect(await lines(p.producedBy('isthmus', 56, plan))).toEqual(['ab']);
});

it("fills in DataFusion's missing types and roots, and drops its null escape", async () => {
  const untyped = p.withFields(t, { baseSchema: { names: ['c', 'b'] } });
  const [c, b] = [0, 1].map((index) => ({ selection: p.reference(index, {}) }));
  const matching = p.filter(untyped, fn('like', b, str('x%'), p.nullOf('string?')));
  const plan = planOf(p.emit(p.project(matching, fn('add', c, c)), 2));
  expect([await typesOf(plan), await lines(plan)]).toEqual([['i64?'], ['20', '60']]);
});

it('takes an unset phase for a whole aggregation, and an unset failure behaviour for failing', async () => {
  expect(await lines(planOf(p.aggregate(t, [], p.measure('avg', [field(2)], { phase: undefined }))))).toEqual(['25']);
  await expect(lines(overT({ cast: { input: field(1), type: p.type('i32?') } }))).rejects.toMatchObject({
    code: 'execution',
  });
});

it("infers DuckDB's virtual schemas, folds the case of enums, and takes the distribution of a sample", async () => {
  const numbers = { read: { virtualTable: { expressions: [1, 3, 5].map((x) => ({ fields: [p.fp64(x)] })) } } };
  const measures = ['std_dev', 'variance'].map((name) => p.measure(name, [field(0)]));
  expect(await lines(planOf(p.aggregate(numbers, [], ...measures), 2))).toEqual(['2,4']);
  expect(await lines(constants(fn('extract', 'year', p.date('2020-03-04'))))).toEqual(['2020']);
});

it('filters a read on the whole schema, then masks, then emits', async () => {
  const projection = { select: { structItems: [{ field: 1 }, { field: 2 }] }, maintainSingularStruct: true };
  const read = p.withFields(t, { filter: fn('equal', field(0), i32(2)), projection });
  expect(await lines(planOf(p.emit(read, 1, 0), 2))).toEqual(['20,y', '30,x']);
});

it('takes a count of -1 for all rows', async () => {
  expect(await lines(planOf({ fetch: { input: column, offset: '1', count: '-1' } }))).toEqual(['20', '30', '40']);
});

it('accepts root names without the grouping-set index, or without nested fields', async () => {
  const sets = p.withFields(p.aggregate(t, [field(1)], count), { groupings: [{ expressionReferences: [0] }, {}] });
  expect(await bag(planOf(sets, 2))).toEqual(['null,4', 'x,2', 'y,1', 'z,1']);
  expect(await bag(planOf(sets, 3))).toEqual(['null,4,1', 'x,2,0', 'y,1,0', 'z,1,0']);
  const nested = p.virtual('s:struct<x:i32,y:i32>', [lit({ struct: { fields: [{ i32: 1 }, { i32: 2 }] } })]);
  expect(await typesOf(p.plan(nested, 'r'))).toEqual(['struct<x:i32,y:i32>']);
  expect(await typesOf(p.plan(nested, 'r', 'u', 'v'))).toEqual(['struct<u:i32,v:i32>']);
  expect(await lines(p.plan(nested, 'r'))).toEqual(['{1 2}']);
});

it('gives one row for one empty grouping, also on empty input', async () => {
  const over = (input: p.Json) => planOf({ aggregate: { input, groupings: [{}], measures: [count] } });
  expect([await lines(over(t)), await lines(over(p.filter(t, fn('gt', field(0), i32(9)))))]).toEqual([['4'], ['0']]);
});

it("binds Isthmus's upper-case names with no version, and compares across text kinds", async () => {
  const matching = p.filter(
    p.read('T', 'B:varchar?<5>, C:i64?'),
    fn('equal:any_any', field(0), lit({ fixedChar: 'x' })),
  );
  expect(await lines(planOf({ fetch: { input: matching, offset: '1' } }, 2))).toEqual(['x,30']);
});

it("reads Arrow's types as user-defined types or variations, and Arrow's function names", async () => {
  const wide = { '@type': 'type.googleapis.com/google.protobuf.UInt64Value', value: '18446744073709551615' };
  const plan = {
    ...constants(
      lit({ userDefined: { typeReference: 1, value: wide } }),
      lit({ string: 'a', typeVariationReference: 1 }),
    ),
    extensionUris: [{ uri: 'https://github.com/apache/arrow/blob/main/format/substrait/extension_types.yaml' }],
    extensions: [
      { extensionType: { typeAnchor: 1, name: 'u64' } },
      { extensionTypeVariation: { typeVariationAnchor: 1, name: 'large_string' } },
    ],
  };
  expect(await lines(plan)).toEqual(['18446744073709551615,a']);
  const unsigned = constants(lit({ i32: -1, typeVariationReference: 1 }));
  expect(await lines(p.producedBy('datafusion', 70, unsigned))).toEqual(['4294967295']);
  const named = constants(fn('greater', i32(2), i32(1)), fn('utf8_upper', str('a')));
  expect(await lines(fromUri('urn:arrow:substrait_simple_extension_function', named))).toEqual(['true,A']);
});

it("runs Spark's date addition, expand relations and repeated grouping keys", async () => {
  const later = fn('add:date_i32', p.date('2020-02-28'), i32(2));
  expect(await lines(fromUri('/spark.yml', constants(later)))).toEqual([`${Date.parse('2020-03-01')}`]);
  const fields = [{ consistentField: field(1) }, { switchingField: { duplicates: [field(0), i32(7)] } }];
  const expand = p.emit({ expand: { input: p.fetch(p.emit(t, 0, 1), 2), fields } }, 0, 1);
  expect(await bag(planOf(expand, 2))).toEqual(['x,1', 'x,7', 'y,2', 'y,7']);
  const groupings = [{ groupingExpressions: [field(1), field(1)] }];
  expect(await bag(planOf({ aggregate: { input: t, groupings, measures: [count] } }, 3))).toEqual([
    'x,x,2',
    'y,y,1',
    'z,z,1',
  ]);
});
