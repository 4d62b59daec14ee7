import { MillraceError } from '../../ir/errors.js';
import type { ScalarFunction } from '../../ir/functions.js';
import { compareKeys } from '../../ir/values.js';

/** It has only its emitter, since all that matters is that equal keys agree. */
export const hashPart: ScalarFunction = {
  name: '#part',
  id: '#part',
  acceptsNull: true,
  canFail: () => false,
  implement: () => () => {
    throw new MillraceError('execution', 'a partition is known only to generated code');
  },
};

export const side: ScalarFunction = {
  name: '#side',
  id: '#side',
  acceptsNull: true,
  canFail: () => false,
  implement:
    ({ options }) =>
    ([a, b]) =>
      Math.sign(
        compareKeys([a], [b], [{ descending: 'descending' in options, nullsFirst: 'nulls_first' in options }]),
      ) | 0,
};

export const partitioningFunctions: readonly ScalarFunction[] = [hashPart, side];
