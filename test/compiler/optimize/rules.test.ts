import { describe, expect, it } from 'vitest';
import { optimize } from '../../../src/compiler/optimize/optimize.js';
import { RuleDriver } from '../../../src/compiler/optimize/rule-driver.js';
import {
  and,
  attempt,
  conditional,
  type Expression,
  literal,
  or,
  scalarSubquery,
} from '../../../src/ir/expressions.js';
import { fetchRows, orderBy, type Relation } from '../../../src/ir/relations.js';
import { atOnce } from '../../../src/ir/steps.js';
import { decimalType, simpleType } from '../../../src/ir/types.js';
import { cast } from '../../../src/kernels/coerce.js';
import { looseContext } from '../../support/loose-binding.js';
import {
  ascending,
  check,
  compute,
  cross,
  eq,
  fn,
  from,
  group,
  gt,
  int,
  named,
  nodesOf,
  on,
  read,
  table,
  tenOver,
  where,
} from './support.js';

const A = table('a', 'k x', [
  [1, 1],
  [2, 2],
  [2, 5],
  [3, 0],
  [null, 4],
]);
const B = table('b', 'k y', [
  [1, 3],
  [2, null],
  [4, 1],
  [null, 2],
]);

/** The columns of a and b. */
interface Columns {
  a: Relation;
  b: Relation;
  ak: Expression;
  x: Expression;
  bk: Expression;
  y: Expression;
}
type Build = (columns: Columns) => Relation;

function run(build: Build) {
  const [[a, ak, x], [b, bk, y]] = [from(A), from(B)];
  return check(build({ a, b, ak, x, bk, y }));
}

const money = (units: bigint) => literal(units, decimalType(15, 2));
const twice = (make: (input: Relation, key: Expression, value: Expression) => Relation) =>
  [from(A), from(A)].map(([input, key, value]) => named(make(input, key, value)));

/** For each rule: a plan that it changes, text that the result holds, and a plan that its guard holds it back from. */
const CASES: Record<string, [fires: Build, shows: string, guarded: Build]> = {
  fold_constants: [
    ({ a, x }) => where(a, gt(x, fn('add', 1, 2))),
    'x > 3',
    ({ a, x }) => compute(a, conditional([{ when: gt(x, 9), then: tenOver(0) }], int(1))),
  ],
  unwrap_casts: [
    ({ a, x }) => where(a, fn('lt', x, money(150n))),
    'x < 2',
    ({ a, x }) => where(a, gt(cast(x, simpleType('i8')), literal(1, simpleType('i8')))),
  ],
  simplify_logic: [
    ({ a, x }) => compute(a, fn('not', fn('not', gt(x, 1)))),
    ':= x > 1',
    ({ a, x }) => compute(a, and([fn('is_not_null', x), gt(x, 0)])),
  ],
  or_to_in: [
    ({ a, x }) => where(a, or([eq(x, 1), eq(5, x)])),
    'x in (1, 5)',
    ({ a, x }) => where(a, or([eq(x, 1), eq(x, literal(5_000_000_000n, simpleType('i64')))])),
  ],
  factor_or: [
    ({ a, b, ak, bk, x, y }) => where(cross(a, b), or([and([eq(ak, bk), gt(x, 1)]), and([gt(y, 1), eq(bk, ak)])])),
    'join inner on k = k#2',
    ({ a, ak, x }) => where(a, or([and([gt(x, 0), eq(tenOver(x), ak)]), and([gt(0, x), eq(tenOver(x), ak)])])),
  ],
  drop_null_tests: [
    ({ a, x }) => where(a, fn('is_not_null', x), gt(x, 1)),
    'filter x > 1',
    ({ a, ak, x }) => where(a, fn('is_not_null', ak), gt(tenOver(fn('subtract', x, 4)), 0), gt(ak, 0)),
  ],
  outer_to_inner: [
    ({ a, b, ak, bk, y }) => where(on('full', a, b, eq(ak, bk)), gt(y, 0)),
    'join left',
    ({ a, b, ak, bk, y }) => where(on('left', a, b, eq(ak, bk)), eq(fn('coalesce', y, 0), 0)),
  ],
  push_filters: [
    ({ a, b, ak, bk, x }) => where(on('left', a, b, eq(ak, bk)), gt(x, 1)),
    '  filter x > 1',
    ({ a, b, ak, bk, y }) => where(on('left', a, b, eq(ak, bk)), fn('is_null', y)),
  ],
  imply_from_or: [
    ({ a, b, x, y }) => where(cross(a, b), or([and([eq(x, 1), eq(y, 3)]), and([eq(x, 2), eq(y, 1)])])),
    'filter y in (3, 1)',
    ({ a, b, x, y }) => where(cross(a, b), or([eq(x, 1), eq(y, 3)])),
  ],
  propagate_constants: [
    ({ a, b, ak, bk }) => on('left', where(a, gt(ak, 1)), b, eq(ak, bk)),
    'filter k#2 > 1',
    ({ a, b, ak, bk }) => on('left', a, where(b, eq(bk, 1)), eq(ak, bk)),
  ],
  merge_projects: [
    ({ a, x }) => {
      const [lower, next] = named(compute(a, fn('add', x, 1)));
      return compute(lower, gt(next, 2));
    },
    '(x + 1) > 2',
    ({ a, x }) => {
      const [lower, next, other] = named(compute(a, fn('add', x, 1), fn('add', x, 2)));
      return compute(lower, fn('multiply', next, next), attempt(tenOver(other)));
    },
  ],
  sort_to_select_k: [
    ({ a, x }) => fetchRows(compute(orderBy(a, [ascending(x)]), x), 1, 2),
    'select_k 3',
    ({ a, x }) => fetchRows(orderBy(a, [ascending(x)]), 1, Infinity),
  ],
  split_distinct: [
    ({ a, ak, x }) => group(a, [x], ['count', ak, { distinct: true }], ['max', ak]),
    'count := count(k)',
    ({ a, ak, x }) => group(a, [], ['count', ak, { distinct: true }], ['mode', x]),
  ],
  share_repeats: [
    () => cross(...twice((input, key, value) => group(input, [key], ['max', value])).map(([groups]) => groups)),
    'reuse shared 1',
    ({ b, y }) => {
      const values = twice((input, _, value) => group(input, [], ['max', tenOver(value)]));
      return compute(
        b,
        ...values.map(([value]) => conditional([{ when: gt(y, 9), then: scalarSubquery(value) }], int(0))),
      );
    },
  ],
  filter_shared: [
    () => {
      const [[first, p], [second, q]] = twice((input, key) => group(input, [key], ['count']));
      return where(cross(first, second), eq(p, 1), eq(q, 2));
    },
    'in (1, 2)',
    () => {
      const [[first, p], [second]] = twice((input, key) => group(input, [key], ['count']));
      return where(cross(first, second), eq(p, 1));
    },
  ],
};

describe.each(Object.entries(CASES))('%s', (name, [fires, shows, guarded]) => {
  it('fires', async () => {
    const { fired, text } = await run(fires);
    expect(fired).toContain(name);
    expect(text).toContain(shows);
  });

  it('is held back by its guard', async () => {
    expect((await run(guarded)).fired).not.toContain(name);
  });
});

it.each(['lt', 'lte', 'gt', 'gte', 'equal', 'not_equal'])('unwraps %s rightly on both sides of zero', async (name) => {
  const [numbers, n] = from(table('n', 'n', [[-2], [-1], [0], [1], [2], [null]]));
  await check(compute(numbers, ...[-150n, -100n, 0n, 100n, 150n].map((units) => fn(name, n, money(units)))));
});

it('compares a stored column in place of its conversion', async () => {
  const [stored, wide] = from(table('s', 'n', [[1n], [7n]], { type: simpleType('i64') }));
  const [converted, narrow] = named(compute(stored, cast(wide, simpleType('i32'))));
  expect((await check(where(converted, gt(narrow, 2)))).text).toContain('filter n > 2');
});

it('tests stored text in place of its conversion', async () => {
  const text = simpleType('string');
  const [stored, long] = from(table('s', 's', [['ab'], ['b']], { type: text }));
  const [converted, short] = named(compute(stored, cast(long, { kind: 'varchar', length: 2, nullable: false })));
  expect((await check(where(converted, fn('like', short, literal('a%', text))))).text).toContain(
    "filter like(s, 'a%')",
  );
});

it('keeps a filter that gives null apart from the one that it guards', async () => {
  const { rows } = await run(({ a, ak, x }) => where(where(a, gt(ak, 0)), gt(tenOver(fn('subtract', x, 4)), 0)));
  expect(rows).toEqual([[2, 5]]);
});

it('scans only what is read, and prepares the tables after that', async () => {
  const [[a, , x], [b]] = [from(A), from(B)];
  const seen: (readonly number[])[] = [];
  const prepare = async (root: Relation) => void seen.push(...nodesOf(root, 'scan').map(({ fields }) => fields));
  await optimize(compute(cross(a, b), x), { context: looseContext(), enabled: true, prepare });
  expect(seen).toEqual([[1], []]);
});

describe('the driver', () => {
  it('names a rule that changes the output', () => {
    const rule = { name: 'swap', rewrite: () => read(B) };
    expect(() => atOnce(new RuleDriver(read(A), looseContext()).run([rule]))).toThrow('rule swap broke the plan');
  });

  it('names a rule that reads a missing column', () => {
    const driver = new RuleDriver(read(A), looseContext());
    const [, stray] = from(B);
    atOnce(
      driver.run([
        { name: 'stray', rewrite: (root) => where(root, gt(stray, 1)) },
        { name: 'innocent', rewrite: (root) => fetchRows(root, 0, 1) },
      ]),
    );
    expect(() => atOnce(driver.verify())).toThrow('rule stray broke the plan: column k is not in scope');
  });
});

it('moves the cast of an integer column into the variance above it', async () => {
  const variance = (make: (x: Expression) => Expression) =>
    run(({ a, x }) => {
      const [floats, float] = named(compute(a, cast(make(x), simpleType('fp64', true))));
      return group(floats, [], ['variance', float, { options: { distribution: ['POPULATION'] } }], ['avg', float]);
    });
  const { text, rows } = await variance((x) => x);
  expect(text).toContain('variance(cast(x as fp64)');
  expect(rows).toEqual([[expect.closeTo(3.44), 2.4]]);
  expect((await variance((x) => fn('add', x, x))).fired).not.toContain('inline_float_casts');
});
