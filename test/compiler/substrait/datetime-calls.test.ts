import { expect, it } from 'vitest';
import * as p from '../../support/plans.js';
import { bare, onOneRow, outputOf, run } from './harness.js';

const { fn, lit, str } = p;
const one = (expression: p.Json) => bare(onOneRow(expression));
const micros = (iso: string) => BigInt(Date.parse(`${iso}Z`)) * 1000n;
const sunday = lit({ precisionTimestamp: { precision: 6, value: String(micros('2021-01-03T01:02:03') + 456_789n) } });

it.each(
  Object.entries({
    second: 3n,
    milliseconds: 3456n,
    dow: 0n,
    isodow: 7n,
    DOY: 3n,
    week: 53n,
    epoch: 1609635723.456789,
  }),
)("reads SQL's date_part of %s", (part, expected) => {
  expect(run(one(fn('date_part', str(part), sunday)))).toEqual([[expected]]);
});

it.each<[string, p.Json, unknown]>([
  ['a part as a function', one(fn('year', sunday)), 2021n],
  ['seconds as a float', one(p.fnWith('date_part', [str('second'), sunday], { outputType: p.type('fp64') })), 3.456789],
  ["the catalogue's milliseconds", one(fn('extract', 'MILLISECOND', sunday)), 456n],
  ["DuckDB's milliseconds", p.producedBy('DuckDB', 78, one(fn('extract', 'milliseconds', sunday))), 3456n],
  ['date_trunc to a week', one(fn('date_trunc', str('week'), sunday)), micros('2020-12-28T00:00:00')],
  ['date_trunc to an hour', one(fn('date_trunc', str('HOUR'), sunday)), micros('2021-01-03T01:00:00')],
])('reads %s', (_, json, expected) => {
  expect(run(json)).toEqual([[expected]]);
});

it('refuses an unknown part by name', () => {
  expect(() => run(one(fn('date_part', str('era'), sunday)))).toThrow('the part "era" of date_part');
});

it('takes the precision of a result from its argument', () => {
  const json = p.plan(onOneRow(fn('strptime_time', str('1.000000002'), str('%S.%f'), lit({ i8: 9 }))), 'x');
  expect([outputOf(json), run(json)]).toEqual([['x:time<9>'], [[1_000_000_002n]]]);
});

it('reads an unsigned literal from its digits', () => {
  const unsigned = (string: string) => ({
    ...p.plan(onOneRow(lit({ userDefined: { typeReference: 1, struct: { fields: [{ string }] } } })), 'x'),
    extensions: [{ extensionType: { typeAnchor: 1, name: 'u64' } }],
  });
  expect(run(unsigned('18446744073709551615'))).toEqual([[2n ** 64n - 1n]]);
  expect(() => run(unsigned('18446744073709551616'))).toThrow('does not fit u64');
  expect(() => run(unsigned('0x1'))).toThrow('a u64 literal is malformed');
});
