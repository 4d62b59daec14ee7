import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { interpret } from '../../src/interpreter/interpret.js';
import { newColumn } from '../../src/ir/column-ids.js';
import {
  and,
  anySubquery,
  attempt,
  columnRef,
  conditional,
  type Expression,
  FALSE,
  inList,
  literal,
  scalarSubquery,
} from '../../src/ir/expressions.js';
import {
  aggregate,
  type AggregateCall,
  fetchRows,
  filter,
  join,
  type JoinKey,
  type JoinType,
  orderBy,
  project,
  type Relation,
  reuse,
  scan,
  selectK,
  union,
  values,
  withShared,
} from '../../src/ir/relations.js';
import { simpleType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { aggregateCall, call } from '../../src/kernels/calls.js';

const FP64 = simpleType('fp64', true);
const numbers = (...rows: (number | null)[]) =>
  values(
    [newColumn('x', FP64)],
    rows.map((x) => [x]),
  );
const pairs = (...rows: Value[][]) => values([newColumn('x', FP64), newColumn('y', FP64)], rows);
const at = (relation: Relation, index = 0) => columnRef(relation.columns[index]);
const equal = (a: Relation, b: Relation) => call('equal', [at(a), at(b)]);
const assign = (expression: Expression) => ({ column: newColumn('value', expression.type), expression });
const measure = (of: AggregateCall) => ({ column: newColumn('measure', of.type), call: of });
const run = (root: Relation) => interpret(root, () => []);
const column = (input: Relation, expression: Expression) => run(project(input, [assign(expression)])).flat();
const text = (root: Relation) =>
  run(root)
    .map((row) => row.map(String).join())
    .join(' ');

describe('evaluate', () => {
  const int = (x: number) => literal(x, simpleType('i32'));
  const failing = call('divide', [int(1), int(0)], { place: 'here' });
  const valueOf = (expression: Expression) => evaluate(expression, () => null);

  it('fails with the place of the call, unless a guard or a try holds it back', () => {
    expect(() => valueOf(failing)).toThrow('division by zero (at here)');
    expect(valueOf(and([FALSE, call('is_null', [failing])]))).toBe(false);
    expect(valueOf(conditional([{ when: FALSE, then: failing }], int(2)))).toBe(2);
    expect(valueOf(attempt(failing))).toBe(null);
  });

  it('gives IN three values', () => {
    const input = numbers(1, 2, null, NaN);
    expect(column(input, inList(at(input), [1, NaN]))).toEqual([true, false, null, false]);
    expect(column(input, inList(at(input), [1, null]))).toEqual([true, null, null, null]);
    expect(column(input, inList(at(input), []))).toEqual([false, false, false, false]);
  });
});

describe('a join', () => {
  const [left, right] = [numbers(1, 2, null), numbers(1, 3, null)];
  const mark = newColumn('mark', simpleType('bool', true));

  it.each<[JoinType, string]>([
    ['inner', '1,1'],
    ['left', '1,1 2,null null,null'],
    ['single', '1,1 2,null null,null'],
    ['full', '1,1 2,null null,null null,3 null,null'],
    ['semi', '1'],
    ['anti', '2 null'],
    ['mark', '1,true 2,null null,null'],
  ])('of type %s gives %s', (type, expected) => {
    expect(text(join(type, left, right, { condition: equal(left, right), mark }))).toBe(expected);
  });

  it.each<[JoinKey['nulls'], string]>([
    ['differ', '0,true NaN,false null,false'],
    ['match', '0,true NaN,true null,true'],
    ['unknown', '0,true NaN,null null,null'],
  ])('on a key whose nulls are "%s" marks %s', (nulls, expected) => {
    const [a, b] = [numbers(0, NaN, null), numbers(-0, NaN, null)];
    expect(text(join('mark', a, b, { keys: [{ left: at(a), right: at(b), nulls }], mark }))).toBe(expected);
  });

  it('of type single fails on a second match', () => {
    expect(() => run(join('single', left, right, {}))).toThrow('more than one row');
  });
});

describe('an aggregate', () => {
  it('groups NaN with NaN, -0 with 0 and null with null', () => {
    const input = numbers(NaN, 0, null, NaN, -0, null, null);
    expect(text(aggregate(input, [assign(at(input))], [measure(aggregateCall('count', []))]))).toBe('NaN,2 0,2 null,3');
  });

  it('gives one row for empty input only without keys', () => {
    const input = numbers();
    const measures = [aggregateCall('count', []), aggregateCall('sum', [at(input)])].map(measure);
    expect(run(aggregate(input, [], measures))).toEqual([[0n, null]]);
    expect(run(aggregate(input, [assign(at(input))], measures))).toEqual([]);
  });

  it('honours distinct, filters and sorts', () => {
    const input = numbers(1, 1, 2, 4);
    const calls = [
      aggregateCall('sum', [at(input)], { distinct: true }),
      aggregateCall('sum', [at(input)], { filter: call('lt', [at(input), literal(4, FP64)]) }),
      aggregateCall('any_value', [at(input)], {
        sorts: [{ expression: at(input), descending: true, nullsFirst: false }],
      }),
    ];
    expect(text(aggregate(input, [], calls.map(measure)))).toBe('7,4,4');
  });
});

describe('a subquery', () => {
  it('counts 0 for an outer row without matches', () => {
    const [outer, inner] = [numbers(1, 2), numbers(1, 1)];
    const count = aggregate(filter(inner, equal(inner, outer)), [], [measure(aggregateCall('count', []))]);
    expect(column(outer, scalarSubquery(count))).toEqual([2n, 0n]);
  });

  it('is null without a row and fails with two', () => {
    expect(column(numbers(1), scalarSubquery(numbers()))).toEqual([null]);
    expect(() => column(numbers(1), scalarSubquery(numbers(1, 1)))).toThrow('more than one row');
  });

  it('drops every row for NOT IN when it holds a null, and none when it is empty', () => {
    const outer = numbers(1, null);
    const notIn = (inner: Relation) => text(filter(outer, call('not', [anySubquery(inner, equal(outer, inner))])));
    expect([notIn(numbers(null)), notIn(numbers(2)), notIn(numbers())]).toEqual(['', '1', '1 null']);
  });

  it('sees the rows of every enclosing query', () => {
    const [a, b, c] = [numbers(1, 2, 3), numbers(10, 20), numbers(11, 23)];
    const innermost = filter(c, call('equal', [at(c), call('add', [at(a), at(b)])]));
    expect(text(filter(a, anySubquery(filter(b, anySubquery(innermost)))))).toBe('1 3');
  });
});

it('sorts stably, with nulls where the key puts them, and takes rows from the result', () => {
  const input = pairs([1, 1], [null, 2], [NaN, 3], [1, 4], [2, 5]);
  const keys = (descending: boolean, nullsFirst: boolean) => [{ expression: at(input), descending, nullsFirst }];
  expect(text(orderBy(input, keys(false, true)))).toBe('null,2 1,1 1,4 2,5 NaN,3');
  expect(text(selectK(input, keys(true, false), 3))).toBe('NaN,3 2,5 1,1');
  expect(text(fetchRows(input, 3, Infinity))).toBe('1,4 2,5');
});

it('reads a shared definition any number of times', () => {
  const definition = pairs([1, 2], [3, 4]);
  const reads = [1, 0].map((i) => reuse(7, [definition.columns[i].id], [newColumn('x', FP64)]));
  expect(text(withShared(7, definition, union(reads, [newColumn('x', FP64)])))).toBe('2 4 1 3');
});

it('scans the chosen fields, and refuses a null where none may be', () => {
  const table = { name: 't', fields: ['a', 'b'].map((name) => ({ name, type: FP64 })), scan: () => [] };
  const read = (field: number) =>
    interpret(scan(table, [field], [newColumn('x', simpleType('fp64'))]), () => [[null, 2]]);
  expect(read(1)).toEqual([[2]]);
  expect(() => read(0)).toThrow('a null in a column that is not nullable (at table t, column a)');
});
