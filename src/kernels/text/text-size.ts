import { DEFAULT_LIMITS, type Limits, pastLimit } from '../../ir/limits.js';

/** To be called before the result is allocated. */
export function checkTextLength(name: string, length: number, limits: Limits = DEFAULT_LIMITS): void {
  if (length <= limits.valueLength) return;
  throw pastLimit('valueLength', `the result of ${name} would be too long`, undefined, limits);
}

export function joinText(name: string, parts: readonly string[], separator: string, limits?: Limits): string {
  const length = parts.reduce((sum, part) => sum + part.length + separator.length, -separator.length);
  checkTextLength(name, length, limits);
  return parts.join(separator);
}
