import type { EmitterFamily } from '../emitter.js';
import { TEXT_CAST_EMITTERS } from './casts.js';
import { CONCAT_EMITTERS } from './concat.js';
import { LETTER_CASE_EMITTERS } from './letter-case.js';
import { LIKE_EMITTERS } from './like.js';
import { PADDING_EMITTERS } from './padding.js';
import { REPLACE_EMITTERS } from './replace.js';
import { REVERSE_EMITTERS } from './reverse.js';
import { SLICE_EMITTERS } from './slices.js';
import { SPLIT_EMITTERS } from './split.js';
import { TEXT_SEARCH_EMITTERS } from './text-search.js';
import { TRIM_EMITTERS } from './trim.js';

export const FAMILY: EmitterFamily = {
  emitters: [
    CONCAT_EMITTERS,
    LETTER_CASE_EMITTERS,
    LIKE_EMITTERS,
    PADDING_EMITTERS,
    REPLACE_EMITTERS,
    REVERSE_EMITTERS,
    SLICE_EMITTERS,
    SPLIT_EMITTERS,
    TEXT_CAST_EMITTERS,
    TEXT_SEARCH_EMITTERS,
    TRIM_EMITTERS,
  ],
};
