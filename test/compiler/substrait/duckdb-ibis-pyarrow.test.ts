import { describe, expect, it } from 'vitest';
import { createEngine } from '../../../src/index.js';
import * as p from '../../support/plans.js';
import { bare, failure, l, onOneRow, run, t } from './harness.js';

const { cast, field, fn, fp64, i32, i64, lit, str } = p;
type Case = [title: string, expression: p.Json, expected: unknown];

const micros = (iso: string): bigint => BigInt(Date.parse(`${iso}Z`)) * 1000n;
const timestamp = (iso: string): p.Json => lit({ precisionTimestamp: { precision: 6, value: String(micros(iso)) } });
const instant = (iso: string): p.Json => lit({ precisionTimestampTz: { precision: 6, value: String(micros(iso)) } });
const list = (...values: (number | null)[]): p.Json =>
  lit({ list: { values: values.map((i32) => (i32 === null ? { null: p.type('i32?') } : { i32, nullable: true })) } });
const oldInterval = (microseconds: number): p.Json => lit({ intervalDayToSecond: { microseconds: microseconds | 0 } });

async function lossesOf(plan: p.Json): Promise<unknown[]> {
  const engine = await createEngine({ threads: 1 });
  const { notes } = await engine.check(plan).finally(() => engine.close());
  return notes.filter(({ topic }) => topic === 'ambiguous_plan').map(({ value }) => value);
}

describe('DuckDB', () => {
  const written = (rel: p.Json): p.Json => p.producedBy('DuckDB', 78, bare(rel));

  it.each<Case>([
    ['a minus sign', fn('subtract', i32(2)), -2],
    ['a remainder by zero', fn('%', i32(2), i32(0)), null],
    ['NaN as the greatest', fn('gt', fp64(NaN), fp64(Infinity)), true],
    ['a float that is scaled before it is rounded', fn('round', fp64(1.115), i32(2)), 1.12],
    ['a float cast to the even integer', cast(fp64(2.5), 'i32'), 2],
    ['a date in the text of a timestamp', cast(str('1970/1/3 10:00:00'), 'date'), 2],
    ['a negative length', fn('substring', str('abcde'), i64(4), i64(-2)), 'bc'],
    ['a capital ß', fn('upper', str('aß')), 'Aẞ'],
    ['a distance in bytes', fn('levenshtein', str('é'), str('')), 2n],
    ['GLOB', fn('~~~', str('a.c'), str('[!b].?')), true],
    ['a century', fn('extract', 'century', p.date('2000-12-31')), 20n],
    [
      'a timestamp written as text',
      fn('date_diff', str('day'), str('2024-01-01 23:00:00'), timestamp('2024-01-02T01:00')),
      1n,
    ],
    ['an hour that wrapped around', oldInterval(3_600_000_000), 3_600_000_000n],
    ['a day and a half that wrapped around', oldInterval(-129_600_000_000), -129_600_000_000n],
    ['a fraction of a second', oldInterval(200_000), 200_000n],
    ['the last element', fn('array_extract', list(1, 2), i64(-1)), 2],
    ["a list's length", fn('char_length', list(1, null)), 2n],
    ['a search in a list', fn('contains', list(1, null), i32(2)), false],
    ['a sorted list', fn('list_sort', list(null, 1, 2), str('desc')), [2, 1, null]],
    ["a list's sum", fn('list_aggr', list(1, null, 2), str('sum')), 3n],
    ['a list joined to null', fn('||', list(1), lit({ null: { list: { type: p.type('i32?') } } })), null],
    ['a list within another', fn('<@', list(1), list(2, 1)), true],
    ['a list of a null length', fn('list_resize', list(1), p.nullOf('i64?')), []],
    ['the distinct elements', fn('list_unique', list(1, 1, null)), 1n],
  ])('gives %s', (_, expression, expected) => {
    expect(run(written(onOneRow(expression)))).toEqual([[expected]]);
  });

  it('rounds a tie in a cast to a decimal as its release does', () => {
    const rel = bare(onOneRow(cast(fp64(0.125), 'decimal<4,2>')));
    expect([53, 78].flatMap((minor) => run(p.producedBy('DuckDB', minor, rel)))).toEqual([[12n], [13n]]);
  });

  it("reads an instant on the connection's clock", async () => {
    const engine = await createEngine({ threads: 1, timeZone: 'Asia/Kolkata' });
    const noon = instant('2024-01-01T12:00');
    const rel = p.project(p.virtual('', []), fn('extract', 'hour', noon), cast(noon, 'string'));
    const table = await engine.execute(p.producedBy('DuckDB', 78, p.plan(rel, 'hour', 'text'))).toTable();
    await engine.close();
    expect(table.get(0)!.toJSON()).toEqual({ hour: 17n, text: '2024-01-01 17:30:00+05:30' });
  });

  it('outputs no index for grouping sets, and gives grouping the positions of keys', () => {
    const groupings = [{ expressionReferences: [0] }, {}];
    const measures = [p.measure('count'), p.measure('grouping', [field(0)])];
    const rollup = { aggregate: { input: t, groupingExpressions: [field(1)], groupings, measures } };
    expect(run(written(rollup)).map(String).sort()).toEqual([',4,1', 'x,2,0', 'y,1,0', 'z,1,0']);
  });

  it('refuses a quantile, whose fraction the plan lacks', () => {
    const { code, reason } = failure(() => run(written(p.aggregate(t, [], p.measure('quantile_cont', [field(0)])))));
    expect([code, reason]).toEqual(['unsupported', expect.stringContaining('leaves out its fraction')]);
  });

  it('notes an inequality that may have been NOT LIKE', async () => {
    const unequal = (text: string): p.Json => written(p.project(t, fn('not_equal', field(1), str(text))));
    expect([await lossesOf(unequal('%a%')), await lossesOf(unequal('a'))]).toEqual([['not_like'], []]);
  });
});

describe('Ibis', () => {
  const written = (rel: p.Json): p.Json => p.producedBy('ibis-substrait', 54, bare(rel));

  it.each<Case>([
    ['a logarithm with the number first', fn('logb', fp64(4), fp64(2)), 2],
    ['a substring from the end', fn('substring', str('abcde'), i32(-2), i32(5)), 'de'],
    ['a position from 0', fn('strpos', str('abc'), str('x')), -1n],
    ['text without white space', fn('trim', str('\t a\n')), 'a'],
    ['one capital', fn('capitalize', str('aB cD')), 'Ab cd'],
    ['every match replaced', fn('regexp_replace', str('abab'), str('(a)'), str('$\\1')), '$ab$ab'],
    ['a group', fn('regexp_match_substring', str('ab'), str('a(b)'), i64(1)), 'b'],
  ])('gives %s', (_, expression, expected) => {
    expect(run(written(onOneRow(expression)))).toEqual([[expected]]);
  });

  it('gives all rows after an offset with no limit', () => {
    expect(run(written({ fetch: { input: l, offset: '1' } }))).toEqual([[2], [null]]);
  });

  it('notes a sort in which nulls come first', async () => {
    const sorted = (key: number): p.Json => written(p.sort(t, p.sortKey(field(key), 'DESC_NULLS_FIRST')));
    expect([await lossesOf(sorted(0)), await lossesOf(sorted(1))]).toEqual([['null_order'], []]);
  });
});

describe('pyarrow', () => {
  const written = (rel: p.Json): p.Json => p.producedBy('Acero 26.0.1', 44, bare(rel));
  const ofArrow = (json: p.Json): p.Json => ({
    ...json,
    extensionUrns: [],
    extensionUris: [{ uri: 'urn:arrow:substrait_simple_extension_function' }],
  });

  it.each<Case>([
    ['a null for either operand of and', fn('and', p.bool(false), p.nullOf('bool?')), null],
    ['a tie rounded to even', fn('round', fp64(2.5)), 2],
    ['the number before NaN', fn('max_element_wise', fp64(NaN), fp64(1)), 1],
    ['Monday as day 0', fn('day_of_week', p.date('2024-01-01')), 0n],
    ['texts joined by the last', fn('binary_join_element_wise', str('a'), str('b'), str('-')), 'a-b'],
    ['a float as text', cast(fp64(2e10), 'string'), '2e+10'],
    ['a truncated float', cast(fp64(-2.9), 'i32'), -2],
    ['an integer that wraps around', cast(i32(200), 'i8'), -56],
  ])('gives %s', (_, expression, expected) => {
    expect(run(ofArrow(written(onOneRow(expression))))).toEqual([[expected]]);
  });

  it("keeps Kleene's logic for the catalogue's and", () => {
    expect(run(written(onOneRow(fn('and', p.bool(false), p.nullOf('bool?')))))).toEqual([[false]]);
  });

  it('finds a null in a list only if the list has one', () => {
    const among = (...options: p.Json[]): unknown[] =>
      run(written(p.emit(p.project(l, p.inList(field(0), ...options)), 1))).flat();
    expect([among(i32(1)), among(i32(1), p.nullOf('i32?'))]).toEqual([
      [true, false, false],
      [true, false, true],
    ]);
  });
});
