import type { Expression } from './expressions.js';
import type { Value } from './values.js';

/** What is known of one field in some rows. Whatever is absent is unknown. */
export interface Bounds {
  /** No value is below it. For floats it says nothing of NaN, unless `hasNaN` is false. */
  readonly min?: Value;
  readonly max?: Value;
  readonly hasNulls?: boolean;
  readonly hasValues?: boolean;
  readonly hasNaN?: boolean;
}

/** What holds for every row of a batch, a file or a row group. */
export interface Guarantee {
  /** By the field's position in its table. */
  readonly bounds?: ReadonlyMap<number, Bounds>;
  /** It is true. The id of each of its columns is that field's position in the table. */
  readonly fact?: Expression;
}

/** The conditions that a query puts on a scan's rows. The query still applies them to all that the scan gives. */
export interface ScanFilter {
  /** The positions of the fields that the conditions read. */
  readonly fields: readonly number[];
  /** Whether no row under the guarantee can pass, so that the scan need not read them. */
  excludes(guarantee: Guarantee): boolean;
}

/** The bounds of a field that holds `value` in every row. */
export function boundsOfConstant(value: Value): Bounds {
  if (value === null) return { hasValues: false };
  return Number.isNaN(value) ? { hasNulls: false } : { min: value, max: value, hasNulls: false, hasNaN: false };
}
