import type { EmitterFamily } from '../emitter.js';
import { INTERVAL_EMITTERS, SHIFT_EMITTERS } from './arithmetic.js';
import { CONVERSION_EMITTERS } from './conversions.js';
import { EXTRACT_EMITTERS } from './extract.js';
import { ROUNDING_EMITTERS } from './rounding.js';

export const FAMILY: EmitterFamily = {
  emitters: [SHIFT_EMITTERS, INTERVAL_EMITTERS, CONVERSION_EMITTERS, EXTRACT_EMITTERS, ROUNDING_EMITTERS],
};
