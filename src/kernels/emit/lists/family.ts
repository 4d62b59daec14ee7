import type { EmitterFamily } from '../emitter.js';
import { SORT_EMITTERS } from '../nested/sort.js';
import { BUILDING_EMITTERS } from './building.js';
import { FOLD_EMITTERS } from './folds.js';
import { GEOMETRY_EMITTERS } from './geometry.js';
import { MAP_EMITTERS } from './maps.js';
import { POSITIONAL_TEXT_EMITTERS } from './positional-text.js';
import { SEARCH_EMITTERS } from './search.js';
import { SERIES_EMITTERS } from './series.js';
import { SET_EMITTERS } from './sets.js';
import { SLICE_EMITTERS } from './slices.js';

export const FAMILY: EmitterFamily = {
  emitters: [
    BUILDING_EMITTERS,
    FOLD_EMITTERS,
    GEOMETRY_EMITTERS,
    MAP_EMITTERS,
    POSITIONAL_TEXT_EMITTERS,
    SEARCH_EMITTERS,
    SERIES_EMITTERS,
    SET_EMITTERS,
    SLICE_EMITTERS,
    { list_sort: SORT_EMITTERS.sort },
  ],
};
