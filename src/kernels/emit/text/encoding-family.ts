import type { EmitterFamily } from '../emitter.js';
import { ENCODING_EMITTERS } from './encodings.js';
import { HASH_EMITTERS } from './hashes.js';

export const FAMILY: EmitterFamily = { emitters: [ENCODING_EMITTERS, HASH_EMITTERS] };
