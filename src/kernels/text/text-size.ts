import { currentLimits, pastLimit } from '../../ir/limits.js';

/** To be called before the result is allocated. */
export function checkTextLength(name: string, length: number): void {
  if (length > currentLimits().valueLength) throw pastLimit('valueLength', `the result of ${name} would be too long`);
}

export function joinText(name: string, parts: readonly string[], separator = ''): string {
  const length = parts.reduce((sum, part) => sum + part.length + separator.length, -separator.length);
  checkTextLength(name, length);
  return parts.join(separator);
}
