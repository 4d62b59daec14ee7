import { MillraceError } from '../../ir/errors.js';
import { overflowAsLimit } from '../../ir/limits.js';

/** A relation has more or fewer columns than the plan takes it to have. */
export class WidthError extends MillraceError {
  constructor(reason: string, place: string, found: string, expected: string) {
    super('invalid_plan', reason, { place, found, expected });
  }
}

/** The error for a plan that breaks the specification. */
export function invalid(reason: string, place: string, found?: string, expected?: string): MillraceError {
  return new MillraceError('invalid_plan', reason, { place: place || undefined, found, expected });
}

/** The error for a valid feature that Millrace does not run. */
export function unsupported(feature: string, place: string): MillraceError {
  return new MillraceError('unsupported', `${feature} is not supported`, { place: place || undefined });
}

/** A field that the specification requires, where `place` is that field's own. */
export function required<T>(value: T | undefined, place: string, expected: string): T {
  if (value === undefined) throw invalid('a required field is missing', place, 'nothing', expected);
  return value;
}

/** The item at a position that the plan gives. */
export function fieldAt<T>(fields: readonly T[], index: number, place: string): T {
  if (index >= 0 && index < fields.length) return fields[index];
  const expected = fields.length === 0 ? 'no reference, as there are no fields' : `0 to ${fields.length - 1}`;
  throw new WidthError('field out of range', place, `field ${index}`, expected);
}

/** The error for an enum field that is unset or holds a number that the schema lacks. */
export function badChoice(what: string, value: number, place: string): MillraceError {
  return value === 0
    ? invalid(`the ${what} is not set`, place, 'UNSPECIFIED', `a ${what}`)
    : unsupported(`${what} number ${value}`, place);
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

/** Runs a walk whose depth follows the plan's, and turns a stack overflow into a `limit` error. */
export function withinStack<T>(walk: () => T): T {
  try {
    return walk();
  } catch (cause) {
    throw overflowAsLimit(cause);
  }
}
