import type { ScalarOverload } from '../../define.js';
import { BUILDING_FUNCTIONS } from './building.js';
import { FOLD_FUNCTIONS } from './folds.js';
import { GEOMETRY_FUNCTIONS } from './geometry.js';
import { MAP_FUNCTIONS } from './maps.js';
import { ORDER_FUNCTIONS } from './order.js';
import { POSITIONAL_TEXT } from './positional-text.js';
import { SEARCH_FUNCTIONS } from './search.js';
import { SERIES_FUNCTIONS } from './series.js';
import { SET_FUNCTIONS } from './sets.js';
import { SLICE_FUNCTIONS } from './slices.js';

export const NESTED_SCALARS: readonly ScalarOverload[] = [
  ...BUILDING_FUNCTIONS,
  ...FOLD_FUNCTIONS,
  ...GEOMETRY_FUNCTIONS,
  ...MAP_FUNCTIONS,
  ...ORDER_FUNCTIONS,
  ...SEARCH_FUNCTIONS,
  ...SERIES_FUNCTIONS,
  ...SET_FUNCTIONS,
  ...SLICE_FUNCTIONS,
  POSITIONAL_TEXT,
];
