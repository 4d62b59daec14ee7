import type { ScalarOverload } from '../../define.js';
import { floatBitFunctions } from './float-bits.js';
import { integerFunctions } from './integers.js';
import { realFunctions } from './reals.js';

export { NUMBER_TEXT_SCALARS } from './number-text.js';

export const NUMBER_SCALARS: readonly ScalarOverload[] = [...realFunctions, ...integerFunctions, ...floatBitFunctions];
