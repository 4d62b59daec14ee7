// Meanings that several SQL engines share. They write their own functions under the catalogue's names, with no options.
import { isInteger } from '../../../ir/types.js';
import type { Adapt } from '../dialect/profile.js';

export const bitwiseIfIntegers: Adapt = ({ args }, site) => {
  if (!args.every(({ type }) => isInteger(type))) return undefined;
  site.note('functionAlias');
  return { name: 'bitwise_xor' };
};

export const concatSkippingNulls: Adapt = ({ args, options }, site) => {
  if ('null_handling' in options || !args.some(({ type }) => type.nullable)) return undefined;
  site.note('sqlStrings');
  return { options: { ...options, null_handling: ['IGNORE_NULLS'] } };
};
