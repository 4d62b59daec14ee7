import type { EmitterFamily } from '../emitter.js';
import { MATH_ROUTINES } from '../math/math-imports.js';
import { APPROXIMATE_QUANTILE_EMITTERS } from './approximate-quantiles.js';
import { BIT_FOLD_EMITTERS } from './bit-folds.js';
import { CONCATENATION_EMITTERS } from './concatenation.js';
import { DIGEST_EMITTERS } from './digests.js';
import { DISPERSION_EMITTERS } from './dispersions.js';
import { EXACT_VARIANCE_EMITTERS } from './exact-variance.js';
import { FRACTION_EMITTERS } from './fraction-quantiles.js';
import { MEDIAN_EMITTERS } from './median.js';
import { MODE_EMITTERS } from './mode.js';
import { MOMENT_EMITTERS } from './moments.js';
import { POSITION_EMITTERS } from './positions.js';
import { PRODUCT_EMITTERS } from './products.js';
import { QUANTILE_EMITTERS } from './quantiles.js';
import { REGRESSION_EMITTERS } from './regressions.js';
import { SHAPE_EMITTERS } from './shape-statistics.js';
import { SKETCH_EMITTERS } from './sketches.js';
import { SUM_EMITTERS } from './sums.js';

export const FAMILY: EmitterFamily = {
  emitters: [EXACT_VARIANCE_EMITTERS],
  imports: (['asin', 'sin', 'log2'] as const).map((name) => MATH_ROUTINES.get(name)!),
  aggregates: {
    ...APPROXIMATE_QUANTILE_EMITTERS,
    ...BIT_FOLD_EMITTERS,
    ...CONCATENATION_EMITTERS,
    ...DIGEST_EMITTERS,
    ...DISPERSION_EMITTERS,
    ...FRACTION_EMITTERS,
    ...MEDIAN_EMITTERS,
    ...MODE_EMITTERS,
    ...MOMENT_EMITTERS,
    ...POSITION_EMITTERS,
    ...PRODUCT_EMITTERS,
    ...QUANTILE_EMITTERS,
    ...REGRESSION_EMITTERS,
    ...SHAPE_EMITTERS,
    ...SKETCH_EMITTERS,
    ...SUM_EMITTERS,
  },
};
