import { loadRe2 } from './values/re2.js';

/** In the id of each function that uses RE2, and in every name that a producer gives to one. */
const USES_RE2 = /regex|rlike/i;

/**
 * Loads what functions of these names or ids need, where the platform leaves that until it is wanted. It must come
 * before binding, which already computes constants.
 */
export function loadFunctions(names: () => readonly string[]): Promise<void> {
  return loadRe2(() => names().some((name) => USES_RE2.test(name)));
}
