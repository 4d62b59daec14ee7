import type { EmitterFamily } from '../emitter.js';
import { CALENDAR_EMITTERS } from './calendar-functions.js';
import { CONSTRUCTOR_EMITTERS } from './constructors.js';
import { DIFFERENCE_EMITTERS } from './differences.js';
import { EPOCH_EMITTERS } from './epochs.js';
import { FORMATTING_EMITTERS } from './formatting.js';
import { PARSING_EMITTERS } from './parsing.js';

export const FAMILY: EmitterFamily = {
  emitters: [
    CALENDAR_EMITTERS,
    CONSTRUCTOR_EMITTERS,
    DIFFERENCE_EMITTERS,
    EPOCH_EMITTERS,
    FORMATTING_EMITTERS,
    PARSING_EMITTERS,
  ],
};
