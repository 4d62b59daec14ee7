import type { ScalarFunction } from '../../ir/functions.js';
import { conversion, converter } from '../values/conversion.js';

/** Converts its argument to the signature's result type. Plans reach it through `cast`, not by name. */
export const castFunction: ScalarFunction = {
  name: 'cast',
  id: 'cast',
  canFail: ({ args: [from], result }) => conversion(from, result)!.canFail,
  implement: ({ args: [from], result }) => {
    const convert = converter(from, result);
    return ([value]) => convert(value);
  },
};
