import type { EmitterFamily } from '../emitter.js';
import { DATE_EMITTERS } from './dates.js';

export const FAMILY: EmitterFamily = { emitters: [DATE_EMITTERS] };
