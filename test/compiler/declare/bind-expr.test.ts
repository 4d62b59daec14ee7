import { describe, expect, it } from 'vitest';
import { call, type Expr, field, literal, when } from '../../../src/compiler/declare/expr.js';
import { FUNCTION_ALIASES } from '../../../src/compiler/declare/function-aliases.js';
import { nearestName } from '../../../src/compiler/declare/nearest-name.js';
import type { Value } from '../../../src/ir/values.js';
import { isScalarFunction } from '../../../src/kernels/calls.js';
import { UserFunctions } from '../../../src/kernels/user-functions.js';
import { boundRows, node, rowsNode } from './bound-rows.js';

const input = rowsNode(
  { price: 'decimal<15,2>', small: 'i8', big: 'u64', ratio: 'fp32', day: 'date', name: 'string', none: 'bool?' },
  [[1010n, 100, 2n ** 64n - 2n, Math.fround(0.1), 19_783, 'ann', null]],
);
const [price, small, big, ratio, day, name, none] = ['price', 'small', 'big', 'ratio', 'day', 'name', 'none'].map(
  field,
);

async function valueOf(expr: Expr, functions?: UserFunctions) {
  const { rows, types } = await boundRows(node('project', { expressions: [expr] }, input), functions);
  return [rows[0][0], types[0]];
}

describe('an expression', () => {
  it.each<[Expr, Value, string]>([
    [field(1), 100, 'i8'],
    [field('NAME'), 'ann', 'string'],
    [price.mul(0.05), 5050n, 'decimal<18,4>'],
    [price.add(100), 11010n, 'decimal<16,2>'],
    [price.mul(1e-7), 1010n, 'decimal<23,9>'],
    [price.eq(10.1), true, 'bool'],
    [price.lt(10.101), true, 'bool'],
    [price.lt(Infinity), true, 'bool'],
    [small.add(100), 200, 'i32'],
    [small.mul(0.5), 50, 'fp64'],
    [small.lt(1000), true, 'bool'],
    [small.eq(100.4), false, 'bool'],
    [small.div(8), 12, 'i32'],
    [small.div(0).withOptions({ onDivisionByZero: 'null' }), null, 'i32?'],
    [big.add(1), 2n ** 64n - 1n, 'u64'],
    [big.gt(-1), true, 'bool'],
    [ratio.eq(0.1), true, 'bool'],
    [day.eq(new Date('2024-03-01')), true, 'bool'],
    [day.ge(new Date('2024-03-01T12:00Z')), false, 'bool'],
    [day.ge('2024-03-01 12:00:00'), false, 'bool'],
    [day.between('2024-02-29', '2024-03-01'), true, 'bool'],
    [day.add(1), 19_784, 'date'],
    [day.call('month'), 3n, 'i64'],
    [day.call('day'), 1n, 'i64'],
    [day.call('quarter'), 1n, 'i64'],
    [day.call('year'), 2024n, 'i64'],
    [small.isIn([1, 100]), true, 'bool'],
    [small.isIn([1, 356, 100.4]), false, 'bool'],
    [small.isIn([1, null]), null, 'bool?'],
    [small.isIn([]), false, 'bool'],
    [small.isIn([1, small]), true, 'bool'],
    [name.cast('varchar<3>').isIn(new Set(['annabel', 'ann'])), true, 'bool'],
    [name.like('a%').and(none.or(true)), true, 'bool?'],
    [name.eq(null), null, 'bool?'],
    [name.tryCast('i32'), null, 'i32?'],
    [none.coalesce(false).not(), true, 'bool'],
    [when(none, 1, 2.5), 2.5, 'fp64'],
    [when(small.gt(0), price, 0), 1010n, 'decimal<15,2>'],
    [when(small.lt(0), 'negative'), null, 'string?'],
    [call('if_else', none, 1, 2), null, 'i32?'],
    [call('greater', 101, small), true, 'bool'],
    [literal(2 ** 40), 2n ** 40n, 'i64'],
    [literal(10n ** 20n), 10n ** 20n, 'decimal<21,0>'],
    [literal(0.05, 'decimal<15,2>'), 5n, 'decimal<15,2>'],
    [literal('2024-03-01', 'date'), 19_783, 'date'],
    [literal(null, 'i16'), null, 'i16?'],
    [literal(new Date(5)), 5n, 'timestamp_tz<3>'],
  ])('%s has its value and type', async (expr, value, type) => {
    expect(await valueOf(expr)).toEqual([value, type]);
  });

  it.each<[Expr, string]>([
    [field('prise'), 'no such column (did you mean "price"?): found "prise", expected one of price, small, big'],
    [field(7), 'found 7, expected a name, or a position from 0 and below 7'],
    [call('greter', 1, 2), 'unknown function (did you mean "greater"?)'],
    [call('sum', small), 'an aggregate function belongs in an aggregate node'],
    [name.add(1), 'wrong arguments for add: found (string, i32)'],
    [name.isIn([1]), 'wrong arguments for equal'],
    [day.eq('soon'), 'a literal is not valid: found "soon"'],
    [literal(1.5, 'i32'), 'found 1.5, expected a value of the type i32'],
    [literal(300, 'i8'), 'found 300, expected a value of the type i8'],
    [literal(0.055, 'decimal<15,2>'), 'expected a value of the type decimal<15,2>'],
    [literal(null), 'expected a type for it'],
    [small.eq(undefined as never), 'a literal is not valid: found nothing'],
    [day.eq(new Date(NaN)), 'found an invalid Date'],
    [small.cast('int'), 'a type is misspelt'],
    [when(small, 1, 2), 'a condition is not boolean: found small of the type i8'],
    [when(none, 1, 'a'), 'the results of a conditional differ in type: found i32 and string'],
    [small.add(1).withOptions({ overflows: 'silent' }), 'unknown option of add'],
  ])('%s is refused', async (expr, message) => {
    await expect(valueOf(expr)).rejects.toThrow(message);
    await expect(valueOf(expr)).rejects.toMatchObject({ place: 'project, expressions[0]' });
  });

  it('prints much like SQL', () => {
    const expr = price
      .add(1)
      .mul(2)
      .gt(field(0))
      .and(name.isIn(["it's", null]), day.cast('string').isNull());
    expect(String(expr)).toBe(
      "(((price + 1) * 2) > $0) and (name in ('it''s', null)) and is_null(cast(day as string))",
    );
  });

  it("calls a user's function, even one with the name of an alias", async () => {
    const functions = new UserFunctions();
    functions.addScalar({ name: 'invert', args: ['fp64'], returns: 'fp64', apply: (x) => 1 / x });
    expect(await valueOf(small.call('invert'), functions)).toEqual([0.01, 'fp64']);
  });

  it('has aliases only for functions that exist', () => {
    expect([...FUNCTION_ALIASES.values()].filter(({ name }) => !isScalarFunction(name))).toEqual([]);
  });
});

describe('nearestName', () => {
  it.each([
    ['nmae', 'name'],
    ['sort_keys', 'sortKeys'],
    ['names', 'name'],
    ['quantity', undefined],
  ])('takes %s for %s', (written, nearest) => {
    expect(nearestName(written, ['game', 'name', 'sortKeys'])).toBe(nearest);
  });
});
