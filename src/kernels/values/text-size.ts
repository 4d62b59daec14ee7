import { MillraceError } from '../../ir/errors.js';

/** The longest text that a function may build, in UTF-16 units. */
export const MAX_TEXT_LENGTH = 2 ** 27;

/** To be called before the result is allocated. */
export function checkTextLength(name: string, length: number): void {
  if (length <= MAX_TEXT_LENGTH) return;
  throw new MillraceError('limit', `the result of ${name} would be longer than ${MAX_TEXT_LENGTH} characters`);
}

export function joinText(name: string, parts: readonly string[], separator = ''): string {
  const length = parts.reduce((sum, part) => sum + part.length + separator.length, -separator.length);
  checkTextLength(name, length);
  return parts.join(separator);
}
