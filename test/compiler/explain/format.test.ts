import { expect, it } from 'vitest';
import { formatExpression } from '../../../src/compiler/explain/format-expression.js';
import { formatRelation } from '../../../src/compiler/explain/format-relation.js';
import { and, anySubquery, literal, or } from '../../../src/ir/expressions.js';
import { join } from '../../../src/ir/relations.js';
import { decimalType, simpleType } from '../../../src/ir/types.js';
import { eq, fn, from, gt, table, where } from '../optimize/support.js';

const T = table('t', 'k', []);

it('brackets nested operators', () => {
  const [, k] = from(T);
  expect(formatExpression(and([or([eq(k, 1), fn('is_null', k)]), gt(fn('add', k, 1), 2)]))).toBe(
    '(k = 1 or is_null(k)) and (k + 1) > 2',
  );
});

it.each([
  [literal(-5n, decimalType(9, 2)), '-0.05'],
  [literal(-1, simpleType('date')), '1969-12-31'],
  [literal(2 ** 31 - 1, simpleType('date')), '5881580-07-11'],
  [literal("it's\n", simpleType('string')), "'it''s\\n'"],
  [literal(Uint8Array.of(1, 255), simpleType('binary')), '0x01ff'],
  [literal([1, null], { kind: 'list', element: simpleType('i32', true), nullable: false }), '[1, null]'],
])('shows constant %#', (value, text) => {
  expect(formatExpression(value)).toBe(text);
});

it('shows a tree, with its subqueries and with columns of one name apart', () => {
  const [[a, ak], [b, bk], [c, ck]] = [from(T), from(T), from(T)];
  const joined = { ...join('left', a, b, { keys: [{ left: ak, right: bk, nulls: 'differ' }] }), estimatedRows: 7 };
  expect(formatRelation(where(joined, anySubquery(c, eq(ak, ck)))).split('\n')).toEqual([
    'filter any(subquery 1, k = k#2)',
    '  subquery 1:',
    '    scan t [k#2]',
    '  join left on k = k#3, build right  (~7 rows)',
    '    scan t [k]',
    '    scan t [k#3]',
  ]);
});
