import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import type { Expression } from '../../src/ir/expressions.js';
import type { Relation } from '../../src/ir/relations.js';
import { type DataType, isFloat, isText, rangeOf } from '../../src/ir/types.js';
import { heldAsBigint, toInteger, type Value } from '../../src/ir/values.js';
import { canFail, childrenOf } from '../../src/ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../src/ir/walk-relation.js';
import { expressionCases, planCases } from '../../src/testing/arbitraries/cases.js';
import { interpretOn, unlessFailing } from '../../src/testing/oracle.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { runs, timeout } from './support/settings.js';

const plans = planCases({ depth: 3, nesting: 2, maxRows: 12, tableOf: plainTable });

/** The functions that appear within plans. registry.test.ts tries every function on its own. */
const GENERATED_FUNCTIONS = [
  'equal not_equal lt lte gt gte is_not_distinct_from is_distinct_from between is_null is_not_null',
  'not xor and_not is_true is_not_true is_false is_not_false is_nan is_finite is_infinite',
  'add subtract multiply divide modulus negate abs extract',
  'char_length concat substring like starts_with ends_with contains',
  'count sum sum0 avg min max any_value first last bool_and bool_or',
  'variance_ddof stddev_ddof approximate_median wide_product index_of_true',
].flatMap((names) => names.split(' '));

describe('what types promise', { timeout }, () => {
  it('an expression gives a value of its type, and fails only if it says that it can', () => {
    const property = fc.property(expressionCases(), ({ data, columns, expression }) => {
      for (const row of data.rows) {
        const value = unlessFailing(() => evaluate(expression, (id) => row[columns.findIndex((c) => c.id === id)]));
        expect(value === undefined ? canFail(expression) : fits(value, expression.type)).toBe(true);
      }
    });
    fc.assert(property, runs(1000));
  });

  it('a plan gives rows of its schema', () => {
    const property = fc.property(plans, (plan) => {
      const rows = unlessFailing(() => interpretOn(plan, plan.root)) ?? [];
      expect(rows.filter((row) => !plan.root.columns.every(({ type }, i) => fits(row[i], type)))).toEqual([]);
    });
    fc.assert(property, runs(300));
  });
});

describe('the generated cases', () => {
  const sample = fc.sample(plans, { numRuns: 500, seed: 1 });

  it('mostly succeed and give rows', () => {
    const results = sample.map((plan) => unlessFailing(() => interpretOn(plan, plan.root)));
    expect(results.filter((rows) => rows === undefined).length / sample.length).toBeLessThan(0.12);
    expect(results.filter((rows) => rows?.length).length / sample.length).toBeGreaterThan(0.6);
  });

  it('cover every relation, join type, expression and common function', () => {
    const seen = new Set<string>();
    for (const { root } of sample) noteRelation(root, seen);
    for (const { expression } of fc.sample(expressionCases(), { numRuns: 800, seed: 1 }))
      noteExpression(expression, seen);
    const wanted = [
      ...'scan values filter project aggregate window order_by select_k fetch union with reuse'.split(' '),
      ...'inner left full semi anti single mark differ match unknown'.split(' '),
      ...'and or if in try scalar_subquery any_subquery cast'.split(' '),
      ...GENERATED_FUNCTIONS,
    ];
    expect(wanted.filter((feature) => !seen.has(feature))).toEqual([]);
  });

  it('shrink to a small plan that prints with its data', () => {
    const hasNoFullJoin = fc.property(plans, ({ root }) => !noteRelation(root, new Set()).has('full'));
    const [smallest] = fc.check(hasNoFullJoin, { seed: 1, numRuns: 1000 }).counterexample!;
    expect(smallest.root).toMatchObject({ type: 'full', left: { kind: 'scan' }, right: { kind: 'scan' } });
    expect([...smallest.tables.values()].flatMap(({ rows }) => rows)).toEqual([]);
    expect(fc.stringify(smallest)).toContain('t0 (t0_0 i32), stored');
  });
});

function fits(value: Value, type: DataType): boolean {
  if (value === null) return type.nullable;
  const parts = value as Value[];
  if (type.kind === 'list') return parts.every((element) => fits(element, type.element));
  if (type.kind === 'map')
    return (parts as Value[][]).every(([key, own]) => fits(key, type.key) && fits(own, type.value));
  if (type.kind === 'struct')
    return parts.length === type.fields.length && type.fields.every((field, i) => fits(parts[i], field.type));
  const range = rangeOf(type);
  if (range) {
    const held = typeof value === (heldAsBigint(type) ? 'bigint' : 'number') && !Object.is(value, -0);
    return held && toInteger(value) >= range.min && toInteger(value) <= range.max;
  }
  if (isFloat(type)) return typeof value === 'number' && (type.kind === 'fp64' || Object.is(value, Math.fround(value)));
  if (isText(type)) return typeof value === 'string' && (!('length' in type) || [...value].length <= type.length);
  return type.kind === 'bool' ? typeof value === 'boolean' : value instanceof Uint8Array;
}

function noteRelation(relation: Relation, seen: Set<string>): Set<string> {
  seen.add(relation.kind === 'join' ? relation.type : relation.kind);
  if (relation.kind === 'join') for (const { nulls } of relation.keys) seen.add(nulls);
  if (relation.kind === 'aggregate') for (const { call } of relation.measures) seen.add(call.fn.name);
  for (const expression of expressionsOf(relation)) noteExpression(expression, seen);
  for (const input of inputsOf(relation)) noteRelation(input, seen);
  return seen;
}

function noteExpression(expression: Expression, seen: Set<string>): void {
  seen.add(expression.kind === 'call' ? expression.fn.name : expression.kind);
  if ('relation' in expression) noteRelation(expression.relation, seen);
  for (const child of childrenOf(expression)) noteExpression(child, seen);
}
