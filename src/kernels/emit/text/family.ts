import type { EmitterFamily } from '../emitter.js';
import { TEXT_CAST_EMITTERS } from './casts.js';
import { LIKE_EMITTERS } from './like.js';
import { SLICE_EMITTERS } from './slices.js';
import { TEXT_SEARCH_EMITTERS } from './text-search.js';

export const FAMILY: EmitterFamily = {
  emitters: [LIKE_EMITTERS, SLICE_EMITTERS, TEXT_CAST_EMITTERS, TEXT_SEARCH_EMITTERS],
};
