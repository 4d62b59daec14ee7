import fc from 'fast-check';
import { describe, it } from 'vitest';
import type { RawDeclaration } from '../../src/compiler/declare/bound-node.js';
import { field, when } from '../../src/compiler/declare/expr.js';
import { type Value, valueKey } from '../../src/ir/values.js';
import { boundRows, node, rowsNode } from '../compiler/declare/bound-rows.js';
import { runQuery } from '../support/run-query.js';
import { expectSameLines } from '../../src/testing/oracle.js';
import { runs, timeout } from './support/settings.js';

const JOIN_TYPES = [
  'inner',
  'left_outer',
  'right_outer',
  'full_outer',
  'left_semi',
  'right_semi',
  'left_anti',
  'right_anti',
];
const NAMES = ['k', 's', 'v'];
const [k, s, v] = NAMES.map(field);

const modes = fc.record({
  threads: fc.constantFrom(1, 2),
  optimize: fc.boolean(),
  morselRows: fc.constantFrom(undefined, 1, 3, 7),
});
const small = fc.integer({ min: 0, max: 3 });
const tableRows = fc.array(fc.tuple(fc.option(small), fc.constantFrom('', 'a', 'é', null), fc.option(small)), {
  maxLength: 9,
});
const storages = fc.constantFrom<('stream' | 'stored')[]>('stream', 'stored');
const leaf = (rows: Value[][], storage: 'stream' | 'stored') =>
  rowsNode({ k: 'i32?', s: 'string?', v: 'i32?' }, rows, storage);

const joins = fc.record({
  joinType: fc.constantFrom(...JOIN_TYPES),
  keyCmp: fc.array(fc.constantFrom('eq', 'is'), { minLength: 1, maxLength: 2 }),
  residual: fc.boolean(),
});
type JoinShape = typeof joins extends fc.Arbitrary<infer Shape> ? Shape : never;

function joinOptions({ joinType, keyCmp, residual }: JoinShape) {
  const keys = NAMES.slice(0, keyCmp.length);
  return { joinType, keyCmp, leftKeys: keys, rightKeys: keys, filter: residual ? v.le(field('v_right')) : undefined };
}

const conditions = fc.oneof(
  small.map((n) => k.ge(n).or(s.isNull())),
  small.map((n) => v.between(0.5, n).not()),
  fc.array(fc.option(small), { maxLength: 3 }).map((values) => k.isIn(values)),
  fc.constant(s.like('_').and(k.ne(v))),
);

/** Keys on all columns, so that the order of the rows is fixed whatever their order was. */
const totalOrders = fc
  .tuple(
    fc.shuffledSubarray(NAMES, { minLength: 3 }),
    fc.array(
      fc.record({
        order: fc.constantFrom('ascending', 'descending'),
        nullPlacement: fc.constantFrom('at_start', 'at_end'),
      }),
      { minLength: 3, maxLength: 3 },
    ),
  )
  .map(([names, directions]) => names.map((target, i) => ({ target, ...directions[i] })));

const reshape = (expressions: unknown[], input: RawDeclaration) =>
  node('project', { expressions, names: NAMES }, input);

/** Declarations of every node. All have the columns k, s and v, so that any can be the input of any other. */
function declarations(depth: number): fc.Arbitrary<RawDeclaration> {
  const leaves = fc.tuple(tableRows, storages).map((args) => leaf(...args));
  if (depth === 0) return leaves;
  const input = fc.oneof({ arbitrary: leaves, weight: 1 }, { arbitrary: declarations(depth - 1), weight: 3 });
  const pair = fc.oneof(
    fc.tuple(input, input),
    input.map((same) => [same, same]),
  );
  return fc.oneof(
    fc.tuple(conditions, input).map(([filterExpression, input]) => node('filter', { filterExpression }, input)),
    fc.tuple(conditions, input).map(([test, input]) => reshape([v, s, when(test, k.add(v).mod(4), 1)], input)),
    fc
      .tuple(fc.constantFrom('sum', 'hash_min', 'max', 'count', 'count_distinct'), fc.boolean(), input)
      .map(([name, keyed, input]) => {
        const ofKeys = keyed ? [] : ['k', 's'].map((target) => ({ function: 'min', target }));
        const options = { keys: keyed ? ['k', 's'] : [], aggregates: [...ofKeys, { function: name, target: 'v' }] };
        return reshape([0, 1, field(2).cast('i32')], node('aggregate', options, input));
      }),
    fc.tuple(joins, fc.boolean(), pair).map(([shape, coalesceKeys, inputs]) => {
      const last = /semi|anti/.test(shape.joinType) ? 'v' : 'v_right';
      return reshape([0, 1, last], node('hash_join', { ...joinOptions(shape), coalesceKeys }, ...inputs));
    }),
    pair.map((inputs) => node('union', {}, ...inputs)),
    fc.tuple(totalOrders, input).map(([sortKeys, input]) => node('order_by', { sortKeys }, input)),
    fc.tuple(totalOrders, small, input).map(([sortKeys, k, input]) => node('select_k', { k, sortKeys }, input)),
    fc
      .tuple(totalOrders, small, fc.option(small, { nil: undefined }), input)
      .map(([sortKeys, offset, count, input]) =>
        node('fetch', { offset, count }, node('order_by', { sortKeys }, input)),
      ),
  );
}

function nestedLoops({ joinType, keyCmp, residual }: JoinShape, left: Value[][], right: Value[][]): Value[][] {
  const matches = (l: Value[], r: Value[]) =>
    keyCmp.every((cmp, i) => l[i] === r[i] && (cmp === 'is' || l[i] !== null)) &&
    (!residual || (l[2] !== null && r[2] !== null && l[2] <= r[2]));
  const leftWith = (found: boolean) => left.filter((l) => right.some((r) => matches(l, r)) === found);
  const rightWith = (found: boolean) => right.filter((r) => left.some((l) => matches(l, r)) === found);
  const inner = left.flatMap((l) => right.filter((r) => matches(l, r)).map((r) => [...l, ...r]));
  const leftOnly = leftWith(false).map((l) => [...l, null, null, null]);
  const rightOnly = rightWith(false).map((r) => [null, null, null, ...r]);
  const results: Record<string, Value[][]> = {
    inner,
    left_outer: [...inner, ...leftOnly],
    right_outer: [...inner, ...rightOnly],
    full_outer: [...inner, ...leftOnly, ...rightOnly],
    left_semi: leftWith(true),
    left_anti: leftWith(false),
    right_semi: rightWith(true),
    right_anti: rightWith(false),
  };
  return results[joinType];
}

function expectRows(actual: Value[][], expected: Value[][], ordered: boolean) {
  const lines = (rows: Value[][]) => (ordered ? rows.map(valueKey) : rows.map(valueKey).sort());
  expectSameLines('The rows differ', lines(actual), lines(expected));
}

describe('declarations', { timeout }, () => {
  it("give the interpreter's rows when compiled", async () => {
    const property = fc.asyncProperty(declarations(3), modes, async (declaration, mode) => {
      const { root, rows } = await boundRows(declaration);
      expectRows(await runQuery(root, mode), rows, ['order_by', 'select_k', 'fetch'].includes(declaration.node));
    });
    await fc.assert(property, runs(150));
  });

  it('join as nested loops do', async () => {
    const property = fc.asyncProperty(
      joins,
      tableRows,
      tableRows,
      storages,
      modes,
      async (shape, left, right, storage, mode) => {
        const { root, rows } = await boundRows(
          node('hash_join', joinOptions(shape), leaf(left, 'stream'), leaf(right, storage)),
        );
        const expected = nestedLoops(shape, left, right);
        expectRows(rows, expected, false);
        expectRows(await runQuery(root, mode), expected, false);
      },
    );
    await fc.assert(property, runs(160));
  });
});
