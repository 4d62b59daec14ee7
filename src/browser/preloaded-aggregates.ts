// Takes the place of src/kernels/aggregate/preloaded.ts, so that a page fetches rare aggregates only if it uses one.
import type { AggregateOverload } from '../kernels/define.js';

export const PRELOADED: readonly AggregateOverload[] = [];
