import type { EmitterFamily } from '../emitter.js';
import { CHARACTER_EMITTERS } from './characters.js';
import { PIECE_EMITTERS } from './pieces.js';
import { SIMILARITY_EMITTERS } from './similarity.js';
import { TRANSLATE_EMITTERS } from './translate.js';

export const FAMILY: EmitterFamily = {
  emitters: [CHARACTER_EMITTERS, PIECE_EMITTERS, SIMILARITY_EMITTERS, TRANSLATE_EMITTERS],
};
