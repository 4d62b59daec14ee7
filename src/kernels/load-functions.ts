import { loadRe2 } from './text/re2.js';

/**
 * Loads what functions of these names or ids need, where the platform leaves that until it is wanted. It must come
 * before binding, which already computes constants.
 */
export function loadFunctions(names: () => readonly string[]): Promise<void> {
  return loadRe2(() => names().some(mayUseRe2));
}

/** It holds for the id of each function that does, and for every name that a producer gives to one. */
export function mayUseRe2(name: string): boolean {
  return /regex|rlike/i.test(name);
}
