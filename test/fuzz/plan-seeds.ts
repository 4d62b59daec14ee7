import * as arrow from 'apache-arrow';
import { RELATION_SAMPLES } from '../compiler/substrait/fields/relation-samples.js';
import { one, VALUE_SAMPLES } from '../compiler/substrait/fields/value-samples.js';
import { bare, l, r, t } from '../compiler/substrait/harness.js';
import * as p from '../support/plans.js';

const integers = (...values: (number | null)[]) => arrow.vectorFromArray(values, new arrow.Int32());

export const TABLES = {
  t: new arrow.Table({
    a: integers(1, 2, 2, null),
    b: arrow.vectorFromArray(['x', '', 'é𝄞 and a longer text', '12'], new arrow.Utf8()),
    c: arrow.vectorFromArray([10n, -20n, 0n, 2n ** 40n], new arrow.Int64()),
  }),
  l: new arrow.Table({ k: integers(1, 2, null) }),
  r: new arrow.Table({ k: integers(2, 3) }),
};

const { fn, i32, str } = p;
const [a, b, c] = [0, 1, 2].map(p.field);
const day = p.date('2020-01-31');
const casts = 'string fp32 i8 decimal<38,10> varchar<2> bool date timestamp<6>'.split(' ');
const calls = [
  ...'add multiply divide modulus power shift_left round coalesce'.split(' ').map((name) => fn(name, a, i32(2))),
  ...'like concat regexp_count_substring string_split strpos trim'.split(' ').map((name) => fn(name, b, str('x%'))),
  ...casts.flatMap((type) => [p.cast(c, type), p.cast(b, type, 'RETURN_NULL')]),
  fn('substring', b, a, i32(2)),
  fn('lpad', b, i32(5), str('ab')),
  fn('divide', p.cast(c, 'decimal<20,2>'), p.decimal('1.50')),
  fn('or', fn('between', a, i32(1), i32(2)), fn('is_null', b)),
];
const same = fn('equal', p.field(0), p.field(1));
const relations = [
  ...calls.map((call) => p.project(t, call)),
  ...'OUTER LEFT RIGHT LEFT_SEMI RIGHT_ANTI LEFT_SINGLE LEFT_MARK'.split(' ').map((kind) => p.join(kind, l, r, same)),
  ...'MINUS_PRIMARY INTERSECTION_MULTISET UNION_DISTINCT'.split(' ').map((op) => p.set(op, l, r)),
  ...'avg min count any_value product'.split(' ').map((name) => p.aggregate(t, [b], p.measure(name, [a]))),
  p.fetch(p.sort(t, p.sortKey(b, 'DESC_NULLS_FIRST'), p.sortKey(a)), 2, 1),
];

export const PLAN_SEEDS = [
  ...VALUE_SAMPLES,
  ...RELATION_SAMPLES,
  ...relations.map(bare),
  one(fn('strftime', day, str('%Y-%m-%d'))),
  one(fn('add', day, p.lit({ intervalYearToMonth: { years: 1, months: 1 } }))),
  p.plan(p.filter(t, p.inList(b, str('x'), str('y'))), 'a', 'b', 'c'),
].map((plan) => JSON.parse(JSON.stringify(plan)) as object);
