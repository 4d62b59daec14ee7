import { type ScalarOverload, total } from '../../define.js';
import { asFloat, FP64 } from '../../parameters.js';

export const NUMBER_SCALARS: readonly ScalarOverload[] = [
  total('cot', [asFloat], FP64, (x: number) => 1 / Math.tan(x), { summary: 'The cotangent of an angle in radians.' }),
];
