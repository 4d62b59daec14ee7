import type { DataType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { type CallShape, type ScalarOverload, total } from '../define.js';
import { anyType } from '../parameters.js';

/** Functions that put the results of several aggregates into one value. */
export const aggregateResultFunctions: readonly ScalarOverload[] = [
  total('min_max_struct', [anyType, anyType], minAndMax, (min: Value, max: Value) => [min, max], {
    acceptsNull: true,
    nullable: false,
  }),
];

function minAndMax({ args }: CallShape): DataType {
  return { kind: 'struct', fields: ['min', 'max'].map((name, i) => ({ name, type: args[i] })), nullable: false };
}
