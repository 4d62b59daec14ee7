import type { EmitterFamily } from '../emitter.js';
import { MATH_ROUTINES } from '../math/math-imports.js';
import { CONCATENATION_EMITTERS } from './concatenation.js';
import { DIGEST_EMITTERS } from './digests.js';
import { EXACT_VARIANCE_EMITTERS } from './exact-variance.js';
import { MEDIAN_EMITTERS } from './median.js';
import { MODE_EMITTERS } from './mode.js';
import { MOMENT_EMITTERS } from './moments.js';
import { POSITION_EMITTERS } from './positions.js';
import { PRODUCT_EMITTERS } from './products.js';
import { QUANTILE_EMITTERS } from './quantiles.js';
import { SKETCH_EMITTERS } from './sketches.js';
import { SUM_EMITTERS } from './sums.js';

export const FAMILY: EmitterFamily = {
  emitters: [EXACT_VARIANCE_EMITTERS],
  imports: [MATH_ROUTINES.get('asin')!, MATH_ROUTINES.get('sin')!],
  aggregates: {
    ...CONCATENATION_EMITTERS,
    ...DIGEST_EMITTERS,
    ...MEDIAN_EMITTERS,
    ...MODE_EMITTERS,
    ...MOMENT_EMITTERS,
    ...POSITION_EMITTERS,
    ...PRODUCT_EMITTERS,
    ...QUANTILE_EMITTERS,
    ...SKETCH_EMITTERS,
    ...SUM_EMITTERS,
  },
};
