import type { EmitterFamily } from '../emitter.js';
import { ACCESS_EMITTERS } from './access.js';
import { NESTED_CAST_EMITTERS } from './casts.js';
import { CONSTRUCTOR_EMITTERS } from './constructors.js';
import { LAMBDA_EMITTERS } from './lambdas.js';
import { MASK_EMITTERS } from './mask.js';
import { SORT_EMITTERS } from './sort.js';

export const FAMILY: EmitterFamily = {
  emitters: [
    ACCESS_EMITTERS,
    CONSTRUCTOR_EMITTERS,
    LAMBDA_EMITTERS,
    MASK_EMITTERS,
    NESTED_CAST_EMITTERS,
    SORT_EMITTERS,
  ],
};
