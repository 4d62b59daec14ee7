import { MillraceError } from '../../ir/errors.js';
import { Expr, type Selector } from './expr.js';
import { suggestion } from './nearest-name.js';

/** Gives back a value that has the type `T`, and throws for any other. TypeScript's checks, for JavaScript callers. */
export type Check<T> = (value: unknown, place: string) => T;

/** One check for each option. Those of optional options are wrapped in `optional`. */
export type OptionChecks<T> = { readonly [K in keyof Required<T>]: Check<T[K]> };

/** Refuses unknown, missing and ill-typed options. No options at all count as `{}`. */
export function checkOptions<T>(options: unknown, checks: OptionChecks<T>, place: string): T {
  const given = anObject(options ?? {}, place);
  const known = Object.keys(checks);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const expected = known.length === 0 ? 'none' : `one of ${known.join(', ')}`;
    const details = { found: describeValue(unknown), expected, place };
    throw new MillraceError('invalid_plan', `unknown option${suggestion(unknown, known)}`, details);
  }
  const entries = Object.entries<Check<unknown>>(checks);
  return Object.fromEntries(entries.map(([name, check]) => [name, check(given[name], `${place}, ${name}`)])) as T;
}

/** A check from a test, and the words for what passes it. */
export function checkThat<T>(expected: string, test: (value: unknown) => boolean): Check<T> {
  return (value, place) => {
    if (test(value)) return value as T;
    const reason = value === undefined ? 'a value is missing' : 'a value is not valid';
    throw new MillraceError('invalid_plan', reason, { found: describeValue(value), expected, place });
  };
}

export const aString = checkThat<string>('a string', (value) => typeof value === 'string');
export const aBoolean = checkThat<boolean>('true or false', (value) => typeof value === 'boolean');
export const aCount = checkThat<number>('a whole number from 0', isCount);
export const anExpr = checkThat<Expr>('an expression, as from field(), literal() or call()', (v) => v instanceof Expr);
export const aColumn = checkThat<string | number>("a column's name or position", isColumn);
export const aSelector = checkThat<Selector>("a column's name or position, or an expression", isSelector);
export const anObject = checkThat<Readonly<Record<string, unknown>>>(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Expr),
);

export function oneOf<const T extends string>(...choices: readonly T[]): Check<T> {
  return checkThat(`one of ${choices.join(', ')}`, (value) => choices.includes(value as T));
}

export function optional<T>(check: Check<T>): Check<T | undefined> {
  return (value, place) => (value === undefined ? undefined : check(value, place));
}

export function arrayOf<T>(check: Check<T>, minLength = 0): Check<readonly T[]> {
  const anArray = checkThat<readonly unknown[]>(
    minLength === 0 ? 'an array' : `an array of at least ${minLength}`,
    (value) => Array.isArray(value) && value.length >= minLength,
  );
  return (value, place) => {
    const items = anArray(value, place);
    const checked: T[] = [];
    try {
      for (const item of items) checked.push(check(item, place));
    } catch (error) {
      // Only the item at fault gets a place of its own, since making one for each is slow in a long list.
      check(items[checked.length], `${place}[${checked.length}]`);
      throw error;
    }
    return checked;
  };
}

export function isSelector(value: unknown): value is Selector {
  return isColumn(value) || value instanceof Expr;
}

/** Any value in a few words, for an error. */
export function describeValue(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (value instanceof Expr) return `the expression ${value}`;
  if (value instanceof Date) return value.toJSON() ?? 'an invalid Date';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isColumn(value: unknown): boolean {
  return typeof value === 'string' || isCount(value);
}
