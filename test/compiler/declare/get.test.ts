import { expect, it } from 'vitest';
import { bindSelector } from '../../../src/compiler/declare/bind-expr.js';
import { type Expr, field } from '../../../src/compiler/declare/expr.js';
import { evaluate } from '../../../src/interpreter/evaluate.js';
import { newColumn } from '../../../src/ir/column-ids.js';
import { atOnce } from '../../../src/ir/steps.js';
import { type DataType, decimalType, simpleType } from '../../../src/ir/types.js';
import { looseBinding } from '../../support/loose-binding.js';

const nullable = true;
const text = simpleType('string');
const type: DataType = {
  kind: 'struct',
  nullable,
  fields: [
    { name: 'at', type: simpleType('i64') },
    { name: 'tags', type: { kind: 'list', element: text, nullable } },
    { name: 'byPrice', type: { kind: 'map', key: decimalType(5, 2), value: text, nullable } },
  ],
};
const s = field('s');
const valueOf = (expr: Expr) =>
  evaluate(atOnce(bindSelector(expr, [newColumn('s', type)], looseBinding(), 'here')), () => [
    1n,
    ['a', 'b', 'c'],
    [[150n, 'd']],
  ]);

it.each([
  [s.get('at'), 1n],
  [s.get(1).get(-1), 'c'],
  [s.get('tags').get(3), null],
  [s.get('tags').get(s.get('at')), 'b'],
  [s.get('byPrice').get(1.5), 'd'],
  [s.get('byPrice').get(2), null],
])('reads a part (%#)', (expr, expected) => {
  expect(valueOf(expr)).toBe(expected);
});

it('names the fault', () => {
  expect(() => valueOf(s.get('tag'))).toThrow("no such field: found 'tag', expected a position below 3, or one of at");
  expect(() => valueOf(s.get('tags').get('a'))).toThrow('found string, expected an integer');
  expect(() => valueOf(s.get(0).get(0))).toThrow('get needs a nested value: found i64');
});

it('prints as an index', () => {
  expect(String(s.get('tags').get(-1))).toBe("s['tags'][-1]");
});
