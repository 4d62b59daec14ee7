import { constant } from '../columns.js';

const shift = (operator) => [{ args: ['i64', constant(3)], sql: `$0 ${operator} $1` }];

export const recipes = {
  'add:exact': '$0 + $1',
  'add:float': '$0 + $1',
  'subtract:exact': '$0 - $1',
  'subtract:float': '$0 - $1',
  negate: '-$0',
  bitwise_and: '$0 & $1',
  bitwise_or: '$0 | $1',
  bitwise_xor: 'xor($0, $1)',
  bitwise_not: '~$0',
  shift_left: shift('<<'),
  shift_right: shift('>>'),
  shift_right_unsigned: shift('>>'),
};
