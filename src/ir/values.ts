import type { DataType } from './types.js';

/**
 * One value, as the plain function definitions and the interpreter see it. Its type gives the meaning:
 *
 * - `boolean`: bool.
 * - `number`: integers of up to 32 bits, floats (fp32 already rounded), date (days since 1970),
 *   interval_year (months).
 * - `bigint`: i64, u64, decimal (unscaled), and time, timestamps and interval_day in units of 10^-precision seconds.
 * - `string`: the text types. `Uint8Array`: binary, fixedbinary and uuid.
 * - array: a list's elements, a struct's fields, a map's `[key, value]` pairs, and interval_compound as
 *   `[interval_year, interval_day]`.
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[];

const BIGINT_KINDS: ReadonlySet<DataType['kind']> = new Set([
  'i64',
  'u64',
  'decimal',
  'time',
  'timestamp',
  'timestamp_tz',
  'interval_day',
] as const);

export function heldAsBigint(type: DataType): boolean {
  return BIGINT_KINDS.has(type.kind);
}

/** The value of a type with a range that `integer` stands for. */
export function fromInteger(integer: bigint, type: DataType): bigint | number {
  return heldAsBigint(type) ? integer : Number(integer);
}

/** The integer behind a non-null value of a type with a range. */
export function toInteger(value: Value): bigint {
  return typeof value === 'bigint' ? value : BigInt(value as number);
}

/**
 * The total order of grouping and sorting, over values of directly comparable types: NaN equals NaN and is above
 * every number, -0 equals 0, text goes by UTF-8 bytes, and null comes last.
 */
export function compareValues(a: Value, b: Value): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  if (typeof a === 'string') return compareText(a, b as string);
  if (typeof a === 'object') return compareSequences(a, b as ArrayLike<Value>);
  const other = b as typeof a;
  return a < other ? -1 : a > other ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(other));
}

/** One sort key's direction. */
export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** The order of two rows of sort keys. */
export function compareKeys(a: readonly Value[], b: readonly Value[], directions: readonly Direction[]): number {
  for (const [i, { descending, nullsFirst }] of directions.entries()) {
    const order = compareValues(a[i], b[i]);
    if (order !== 0) return (a[i] === null || b[i] === null ? nullsFirst : descending) ? -order : order;
  }
  return 0;
}

/** A string that is the same for two values of one type exactly when they group together. */
export function valueKey(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || typeof value !== 'object') return String(value);
  return `[${Array.from<Value, string>(value, valueKey).join()}]`;
}

function compareSequences(a: ArrayLike<Value>, b: ArrayLike<Value>): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareValues(a[i], b[i]);
    if (order !== 0) return order;
  }
  return Math.sign(a.length - b.length);
}

function compareText(a: string, b: string): number {
  if (a === b) return 0;
  for (let i = 0; i < a.length && i < b.length; i++) {
    // UTF-8 byte order is code point order, which differs from the order of UTF-16 units.
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return Math.sign(a.codePointAt(i)! - b.codePointAt(i)!);
  }
  return Math.sign(a.length - b.length);
}
