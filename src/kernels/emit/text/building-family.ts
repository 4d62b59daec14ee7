import type { EmitterFamily } from '../emitter.js';
import { CONCAT_EMITTERS } from './concat.js';
import { LETTER_CASE_EMITTERS } from './letter-case.js';
import { PADDING_EMITTERS } from './padding.js';
import { REPLACE_EMITTERS } from './replace.js';
import { REVERSE_EMITTERS } from './reverse.js';
import { SPLIT_EMITTERS } from './split.js';
import { TRIM_EMITTERS } from './trim.js';

export const FAMILY: EmitterFamily = {
  emitters: [
    CONCAT_EMITTERS,
    LETTER_CASE_EMITTERS,
    PADDING_EMITTERS,
    REPLACE_EMITTERS,
    REVERSE_EMITTERS,
    SPLIT_EMITTERS,
    TRIM_EMITTERS,
  ],
};
