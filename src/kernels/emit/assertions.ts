import { withoutNull } from './datum.js';
import type { Emitters } from './emitter.js';

export const ASSERTION_EMITTERS: Emitters = {
  '#present'({ bailIf }, [value]) {
    if (value.isNull) bailIf(value.isNull);
    return withoutNull(value);
  },
};
