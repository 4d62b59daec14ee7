import { expect, it } from 'vitest';
import * as p from '../../support/plans.js';
import { bare, bind, failure, l, r, t } from './harness.js';

const { field, fn, i32 } = p;
const over = (expression: p.Json) => p.project(l, expression);
const EXPRESSION = 'project.expressions[0]';

it('gives the place, what was found and what was expected', () => {
  expect(failure(() => bind(p.plan(p.filter(l, fn('equal', field(0), field(4))), 'k'))).message).toBe(
    'field out of range: found field 4, expected 0 to 0 (at relations[0].root.input.filter.condition' +
      '.scalarFunction.arguments[1].value.selection.directReference.structField)',
  );
  expect(failure(() => bind(p.plan(t, 'a')))).toMatchObject({
    place: 'relations[0].root.names',
    found: '1 name',
    expected: '3',
  });
});

it.each<[string, p.Json, string]>([
  ['no such column', p.read('l', 'z:i32'), 'read.baseSchema.names'],
  ['out of range', p.emit(l, -1), 'read.common.emit.outputMapping[0]'],
  ['condition has the wrong type', p.filter(l, field(0)), 'filter.condition'],
  ['missing', { filter: { input: l } }, 'filter.condition'],
  ['missing', { join: { left: l, right: r, type: 'JOIN_TYPE_INNER' } }, 'join.expression'],
  ['relation is empty', p.fetch({}), 'fetch.input'],
  ['negative', p.fetch(l, -1), 'fetch.countExpr'],
  ['negative', { fetch: { input: l, count: '-2' } }, 'fetch.count'],
  ['not set', p.join('UNSPECIFIED', l, r, p.bool(true)), 'join.type'],
  ['not set', p.sort(l, { expr: field(0) }), 'sort.sorts[0].direction'],
  ['no key', { hashJoin: { left: l, right: r, type: 'JOIN_TYPE_INNER' } }, 'hashJoin.keys'],
  ['differ in width', p.set('UNION_ALL', l, t), 'set.inputs[1]'],
  ['differ in type', p.set('UNION_ALL', l, p.emit(t, 1)), 'set.inputs'],
  ['no output', p.aggregate(l, []), 'aggregate'],
  ['no grouping', p.withFields(p.aggregate(l, [field(0)]), { groupings: [] }), 'aggregate.groupingExpressions[0]'],
  ['wrong size', p.virtual('x:i32', []), 'read.virtualTable.expressions[0]'],
  ['does not fit', p.virtual('x:i32', [p.nullOf('i32?')]), 'read.virtualTable.expressions[0].fields[0]'],
  ['differ in type', p.virtual('x:i32', [p.str('1')]), 'read.virtualTable.expressions[0].fields[0]'],
  ['bad decimal', p.virtual('x:decimal<39,0>'), 'read.baseSchema.struct.types[0].decimal'],
  ['does not fit i8', over(p.lit({ i8: 128 })), `${EXPRESSION}.literal.i8`],
  ['does not fit decimal', over(p.decimal('100', 2)), `${EXPRESSION}.literal.decimal`],
  ['not declared', over(p.lit({ i8: 1, typeVariationReference: 1 })), `${EXPRESSION}.literal.i8`],
  ['not declared', over({ scalarFunction: { functionReference: 9 } }), `${EXPRESSION}.scalarFunction`],
  ['add', over(fn('add', field(0), p.bool(true))), `${EXPRESSION}.scalarFunction`],
  ['differ in type', over(p.ifThen([[p.bool(true), i32(1)]], p.bool(true))), `${EXPRESSION}.ifThen`],
  ['no target', over(p.outer(0)), `${EXPRESSION}.selection.outerReference`],
  ['number of columns', over(p.scalar(t)), `${EXPRESSION}.subquery.scalar.input`],
])('refuses as invalid: %s (%#)', (reason, rel, place) => {
  expect(failure(() => bind(bare(rel)))).toMatchObject({
    code: 'invalid_plan',
    reason: expect.stringContaining(reason),
    place: `relations[0].rel.${place}`,
  });
});

it.each<[string, p.Json]>([
  ['orc', { read: { localFiles: { items: [{ uriFile: 'f', orc: {} }] } } }],
  ['join type number 99', { join: { left: l, right: r, type: 99 } }],
  ['comparison function', p.sort(l, { expr: field(0), comparisonFunctionReference: 'lt' })],
  ['frobnicate', over(fn('frobnicate', field(0)))],
])('refuses %s by name', (name, rel) => {
  expect(failure(() => bind(bare(rel)))).toMatchObject({ code: 'unsupported', message: expect.stringContaining(name) });
});
