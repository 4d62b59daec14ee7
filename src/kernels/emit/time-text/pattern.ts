import { MillraceError } from '../../../ir/errors.js';
import { C_SYNTAX, type Directive, splitPattern } from '../../../values/time-pattern.js';
import { constantText } from '../datetime/clock.js';
import type { Datum } from '../datum.js';

/** Code grows with a pattern, which no real one takes this far. */
const LONGEST_PATTERN = 200;

/** The plain text and the conversions of a constant pattern, if each conversion is one of `known`. */
export function constantPattern(pattern: Datum, known: object, syntax = C_SYNTAX): (string | Directive)[] | undefined {
  const format = constantText(pattern);
  if (format === undefined || format.length > LONGEST_PATTERN) return undefined;
  try {
    return splitPattern(
      format,
      (directive) => (Object.hasOwn(known, directive.letter) ? directive : undefined),
      syntax,
    );
  } catch (error) {
    // The plain definition raises it, if a row comes.
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

/** A name's entry in a table: its letters, and in the last byte their count. */
export const NAME_BYTES = 16;

export function nameTable(names: readonly string[]): Uint8Array {
  const entries = names.map((name) => name.padEnd(NAME_BYTES - 1, '\0') + String.fromCharCode(name.length));
  return new TextEncoder().encode(entries.join(''));
}
