import type { ScalarFunction } from '../../ir/functions.js';
import { scalarById } from '../scalar-registry.js';
import { ARITHMETIC_EMITTERS } from './arithmetic.js';
import { BITWISE_EMITTERS } from './bitwise.js';
import { ASSERTION_EMITTERS } from './assertions.js';
import { CAST_EMITTERS } from './casts.js';
import { COMPARISON_EMITTERS } from './comparisons.js';
import { DATE_EMITTERS } from './dates.js';
import type { Emitter } from './emitter.js';
import { PARTITIONING_EMITTERS } from './partitioning.js';
import { TEXT_SEARCH_EMITTERS } from './text-search.js';
import { ROUNDING_EMITTERS } from './rounding.js';
import { TEXT_EMITTERS } from './text.js';

const FAMILIES = [
  ARITHMETIC_EMITTERS,
  BITWISE_EMITTERS,
  PARTITIONING_EMITTERS,
  ASSERTION_EMITTERS,
  CAST_EMITTERS,
  COMPARISON_EMITTERS,
  DATE_EMITTERS,
  TEXT_SEARCH_EMITTERS,
  ROUNDING_EMITTERS,
  TEXT_EMITTERS,
];

/** Where several families have a name, the first that does not decline emits the call. */
const EMITTERS = new Map<string, Emitter>();
for (const [name, emit] of FAMILIES.flatMap(Object.entries<Emitter>)) {
  const earlier = EMITTERS.get(name);
  EMITTERS.set(name, earlier ? (...call): ReturnType<Emitter> => earlier(...call) ?? emit(...call) : emit);
}

/** A user's function has none, whatever its name. */
export function emitterOf(fn: ScalarFunction): Emitter | undefined {
  return scalarById(fn.id) === fn ? EMITTERS.get(fn.name) : undefined;
}
