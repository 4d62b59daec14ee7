import { it } from 'vitest';
import { expectRows } from '../support/both-ways.js';
import * as p from '../support/plans.js';

const BIG = '1000000000000000000000';

it.each([
  ['ceil', [`${BIG}1`, `${BIG}1`, `${BIG}0`, `-${BIG}0`, `-${BIG}0`, '1', '0']],
  ['floor', [`${BIG}0`, `${BIG}0`, `${BIG}0`, `-${BIG}1`, `-${BIG}1`, '0', '-1']],
])('%s of a decimal of more than 18 digits goes its own way, not to the nearest', async (name, expected) => {
  const values = [`${BIG}0.01`, `${BIG}0.99`, `${BIG}0.00`, `-${BIG}0.01`, `-${BIG}0.99`, '0.25', '-0.25'];
  const input = p.virtual('x:decimal<30,2>', ...values.map((value) => [p.decimal(value, 30)]));
  const plan = p.plan(p.emit(p.project(input, p.fn(name, p.field(0))), 1), 'rounded');
  await expectRows(
    plan,
    expected.map((value) => [value]),
    true,
  );
});
