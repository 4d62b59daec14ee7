import type { EmitterFamily } from '../emitter.js';
import { REGEX_EMITTERS } from './regex.js';

export const FAMILY: EmitterFamily = { emitters: [REGEX_EMITTERS] };
