import { MillraceError } from '../ir/errors.js';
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

let hasLibrary = false;

/** Adds the functions beyond Substrait's catalogue to the registries. */
export async function loadLibrary(): Promise<void> {
  await import('./library/library.js');
  hasLibrary = true;
}

/**
 * Binds without the library if that is enough. Only binding can tell, as a producer's function or cast may stand for any
 * of ours. So a plan that is refused is bound once more, with the library.
 */
export async function withLibraryIfNeeded<T>(bind: () => Promise<T>): Promise<T> {
  if (hasLibrary) return bind();
  try {
    return await bind();
  } catch (error) {
    if (!(error instanceof MillraceError) || (error.code !== 'unsupported' && error.code !== 'invalid_plan'))
      throw error;
    await loadLibrary();
    return bind();
  }
}
