import type { EmitterFamily } from '../emitter.js';
import { DIRECTED_EMITTERS } from './directed-rounding.js';
import { ELEMENTARY_EMITTERS } from './elementary.js';
import { GAMMA_EMITTERS } from './gamma.js';
import { LIBRARY_EMITTERS } from './library.js';
import { MATH_ROUTINES } from './math-imports.js';
import { POWER_EMITTERS } from './powers.js';
import { PRINTED_DIGIT_EMITTERS } from './printed-digits.js';

export const FAMILY: EmitterFamily = {
  emitters: [
    ELEMENTARY_EMITTERS,
    POWER_EMITTERS,
    DIRECTED_EMITTERS,
    LIBRARY_EMITTERS,
    GAMMA_EMITTERS,
    PRINTED_DIGIT_EMITTERS,
  ],
  imports: [...MATH_ROUTINES.values()],
};
