import type { EmitterFamily } from '../emitter.js';

export const FAMILY: EmitterFamily = { emitters: [] };
