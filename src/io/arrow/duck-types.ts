import type * as arrow from 'apache-arrow';

export function isArrowTable(value: unknown): value is arrow.Table {
  return hasMethod(value, 'getChildAt') && Array.isArray((value as arrow.Table).batches);
}

/** Tells kinds of object apart without `instanceof`, which fails across copies of a library. */
export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[name] === 'function';
}
