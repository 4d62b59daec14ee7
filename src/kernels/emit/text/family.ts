import type { EmitterFamily } from '../emitter.js';
import { TEXT_SEARCH_EMITTERS } from './text-search.js';
import { TEXT_EMITTERS } from './text.js';

export const FAMILY: EmitterFamily = { emitters: [TEXT_SEARCH_EMITTERS, TEXT_EMITTERS] };
