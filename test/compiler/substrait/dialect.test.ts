import { describe, expect, it } from 'vitest';
import { type Rule, RULES } from '../../../src/compiler/substrait/dialect/rules.js';
import * as p from '../../support/plans.js';
import { bare, bind, failure, l, onOneRow, outputOf, r, run } from './harness.js';

const { field, fn, i32, lit, str } = p;
const one = (expression: p.Json) => bare(onOneRow(expression));
const sum = one(p.fnWith('add:i32_i32', [i32(1), i32(2)], { outputType: p.type('i32') }));
const from = (uri: string, json: p.Json) => ({ ...json, extensionUrns: [], extensionUris: [{ uri }] });
const substring = one(fn('substring', str('abcd'), i32(1), i32(2)));
const offsetOnly = bare({ fetch: { input: r, offset: '1' } });
const ARROW = 'urn:arrow:substrait_simple_extension_function';

it('needs no rule for a plan that follows the specification', () => {
  expect(bind(sum).adaptations).toEqual([]);
});

it.each<[Rule, p.Json, unknown[]]>([
  ['extensionUris', from('/functions_arithmetic.yaml', sum), [3]],
  ['danglingExtension', from('https://example.com/extensions/', sum), [3]],
  ['danglingExtension', { ...sum, extensionUrns: [] }, [3]],
  ['producerExtension', from('/spark.yaml', sum), [3]],
  ['signature', one(fn('add:decimal_decimal', i32(1), i32(2))), [3]],
  ['functionAlias', one(fn('ilike', str('Éa'), str('é_'))), [true]],
  ['sqlStrings', p.producedBy('DuckDB', 80, one(fn('concat', str('a'), p.nullOf('string?')))), ['a']],
  ['sqlStrings', p.producedBy('datafusion', 80, one(fn('substr', str('abc'), i32(-1), i32(3)))), ['a']],
  ['sqlStrings', p.producedBy('DuckDB', 80, one(fn('regexp_replace', ...['aa', 'a', '$1'].map(str)))), ['$1a']],
  [
    'sqlStrings',
    p.producedBy('datafusion', 80, one(fn('regexp_replace', ...['aA', '(a)', '$1$$', 'gis'].map(str)))),
    ['a$A$'],
  ],
  ['sqlStrings', p.producedBy('DuckDB', 80, one(fn('regexp_matches', ...['A\n', 'a.', 'is'].map(str)))), [true]],
  ['functionAlias', one(fn('constant_or_null', i32(7), str('a'), i32(1))), [7]],
  ['functionAlias', one(fn('constant_or_null', i32(7), str('a'), p.nullOf('i32?'))), [null]],
  ['functionAlias', one(fn('character_length', str('ab'))), [2n]],
  ['functionAlias', one(fn('date_part', str('month'), p.date('2020-03-04'))), [3n]],
  ['functionAlias', from(ARROW, one(fn('greater', i32(2), i32(1)))), [true]],
  ['functionAlias', from(ARROW, one(fn('quarter', p.date('2020-03-04')))), [1n]],
  ['functionAlias', from(ARROW, one(fn('add', i32(2 ** 31 - 1), i32(1)))), [-(2 ** 31)]],
  [
    'oldArguments',
    one(p.fnWith('extract', [], { args: [{ enum: { specified: 'YEAR' } }, p.date('2020-03-04')] })),
    [2020n],
  ],
  ['missingOutputType', one(fn('add', i32(1), i32(2))), [3]],
  ['predicateType', one(p.fnWith('lt', [i32(1), i32(2)], { outputType: p.type('i32') })), [true]],
  ['declaredNumericType', one(p.fnWith('divide', [i32(3), i32(2)], { outputType: p.type('fp64') })), [1.5]],
  ['mixedTypes', one(fn('lt', p.date('2020-03-04'), str('2020-10-01'))), [true]],
  ['textKinds', one(fn('equal', str('a'), lit({ fixedChar: 'a' }))), [true]],
  ['zeroBasedSubstring', p.producedBy('ibis-substrait', 56, substring), ['bc']],
  ['nullEscape', one(fn('like', str('ab'), str('a%'), p.nullOf('string?'))), [true]],
  ['untypedNull', one(fn('coalesce', lit({ null: {} }), str('a'))), ['a']],
  ['rootlessReference', bare(p.emit(p.project(r, { selection: p.reference(0, {}) }), 1)), [2, 3]],
  ['castFailure', one({ cast: { input: str('5'), type: p.type('i32') } }), [5]],
  ['aggregatePhase', bare(p.aggregate(r, [], p.measure('count', [], { phase: 0 }))), [2n]],
  [
    'repeatedKeys',
    bare({ aggregate: { input: p.fetch(r, 1), groupings: [{ groupingExpressions: [field(0), field(0)] }] } }),
    [2, 2],
  ],
  ['integerFetch', p.producedBy('any', 63, offsetOnly), [3]],
  ['omittedFetchCount', p.producedBy('any', 62, offsetOnly), []],
  ['missingJoinCondition', p.producedBy('datafusion', 70, bare({ join: { left: r, right: r, type: 5 } })), [2, 3]],
  ['literalRows', bare({ read: { virtualTable: { values: [{ fields: [{ i32: 4 }] }] } } }), [4]],
  ['inferredSchema', bare({ read: { virtualTable: { expressions: [{ fields: [str('a')] }] } } }), ['a']],
  ['untypedSchema', bare(p.withFields(r, { baseSchema: { names: ['k'] } })), [2, 3]],
  ['nameCase', bare(p.read('r', 'K:i32')), [2, 3]],
  ['arrowTypes', p.producedBy('datafusion', 70, one(lit({ i8: -1, typeVariationReference: 1 }))), [255]],
])('applies and records %s (%#)', (rule, json, values) => {
  expect(run(json).flat()).toEqual(values);
  expect(bind(json).adaptations).toContain(RULES[rule]);
  expect(failure(() => bind(json, { strict: true })).reason).toContain('strict mode refuses');
});

it('counts a substring from 1 for other producers', () => {
  expect(run(p.producedBy('DuckDB', 78, substring))).toEqual([['ab']]);
});

it('does not take a function of an unknown extension for the standard one', () => {
  const error = failure(() => bind(from('https://example.com/acme.yaml', sum)));
  expect(error).toMatchObject({ code: 'unsupported', message: expect.stringContaining('acme.yaml') });
  expect(failure(() => bind(from(ARROW, one(fn('and', p.bool(true), p.bool(true)))))).code).toBe('unsupported');
});

it("reads Arrow's user-defined types and their literals", () => {
  const value = { '@type': 'type.googleapis.com/google.protobuf.UInt64Value', value: '18446744073709551615' };
  const json = {
    ...p.plan(onOneRow(lit({ userDefined: { typeReference: 1, value } })), 'x'),
    extensions: [{ extensionType: { typeAnchor: 1, name: 'u64' } }],
  };
  expect([outputOf(json), run(json)]).toEqual([['x:u64'], [[2n ** 64n - 1n]]]);
});

it("reads the catalogue's unsigned literals, also in strict mode", () => {
  const u8 = (string: string) => ({
    ...p.plan(onOneRow(lit({ userDefined: { typeReference: 1, struct: { fields: [{ string }] } } })), 'x'),
    extensionUrns: [{ urn: 'extension:io.substrait:unsigned_integers' }],
    extensions: [{ extensionType: { typeAnchor: 1, name: 'u8' } }],
  });
  expect([run(u8('255')), bind(u8('255'), { strict: true }).adaptations]).toEqual([[[255]], []]);
  for (const bad of ['256', '-1', '']) expect(failure(() => bind(u8(bad))).code).toBe('invalid_plan');
});

it("reads the unit of DataFusion's old timestamps", () => {
  const json = p.plan(onOneRow(lit({ timestamp: '1', typeVariationReference: 3 })), 'x');
  expect(outputOf(p.producedBy('datafusion', 42, json))).toEqual(['x:timestamp<9>']);
});

describe('a project without an emit', () => {
  const doubled = p.project(r, fn('multiply', field(0), i32(2)));
  const total = p.plan(p.aggregate(doubled, [], p.measure('sum', [field(0)])), 'total');

  it('drops its input only for old DuckDB and DataFusion', () => {
    expect(run(p.producedBy('DuckDB', 53, total))).toEqual([[10n]]);
    expect(bind(p.producedBy('datafusion', 51, total)).adaptations).toContain(RULES.replacingProject);
    for (const json of [total, p.producedBy('DuckDB', 78, total), p.producedBy('isthmus', 53, total)]) {
      expect(run(json)).toEqual([[5n]]);
    }
  });

  it('keeps its input where the root names or another emit say so', () => {
    const named = p.producedBy('DuckDB', 53, p.plan(doubled, 'k', 'twice'));
    expect(run(named)[0]).toEqual([2, 4]);
    expect(bind(named).adaptations).not.toContain(RULES.replacingProject);
    expect(run(p.producedBy('DuckDB', 53, p.plan(p.emit(p.project(doubled), 0), 'k')))).toEqual([[2], [3]]);
  });

  it('does not try the other reading after a type error', () => {
    const json = p.plan(p.aggregate(p.project(l, str('a')), [], p.measure('sum', [field(0)])), 'total');
    expect(failure(() => bind(p.producedBy('DuckDB', 53, json))).code).toBe('invalid_plan');
  });
});
