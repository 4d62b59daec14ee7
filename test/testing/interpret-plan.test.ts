import * as arrow from 'apache-arrow';
import { expect, it } from 'vitest';
import { interpret } from '../../src/testing.js';
import { numbers, rowsOf } from '../support/engines.js';
import * as p from '../support/plans.js';
import { write } from '../support/statements.js';

const read = p.read('T', 'n:i64');

it('binds tables by name, converts their columns and names its output', async () => {
  const plan = p.plan(p.filter(read, p.fn('gt', p.field(0), p.i64(2))), 'big');
  const result = await interpret(plan, { t: numbers(4).concat(numbers(1, 9)) });
  expect(result.schema.fields.map(String)).toEqual(['big: Int64']);
  expect(rowsOf(result)).toEqual([[3n], [9n]]);
});

it('keeps the schema of an empty result', async () => {
  const result = await interpret(p.plan(p.virtual('a:string?'), 'a'));
  expect([result.numRows, result.schema.fields.map(String)]).toEqual([0, ['a: Utf8']]);
});

it('names what is wrong with its input', async () => {
  const plan = p.plan(read, 'n');
  await expect(interpret(plan, { other: numbers(1) })).rejects.toMatchObject({ code: 'invalid_plan' });
  await expect(interpret(plan, { t: [1] as never })).rejects.toThrow('the table "t" is not an Arrow Table');
  const withNull = new arrow.Table({ n: arrow.vectorFromArray([null], new arrow.Int64()) });
  await expect(interpret(plan, { t: withNull })).rejects.toMatchObject({ code: 'invalid_data' });
  const insert = p.plan(write('INSERT', 't', 'n:i32', p.virtual('n:i32', [p.i32(1)])));
  await expect(interpret(insert, { t: numbers(1) })).rejects.toThrow('runs only queries');
});

it('refuses a join that would fill the heap', async () => {
  const side = p.read('t', 'n:i32');
  const wide = p.emit(side, ...Array(250).fill(0));
  const plan = p.plan(p.emit(p.cross(wide, wide), 0), 'n');
  await expect(interpret(plan, { t: numbers(300) })).rejects.toThrow('too large for the interpreter');
});
