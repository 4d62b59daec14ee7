import { formatValue } from '../../../compiler/explain/format-value.js';
import type { Tuple } from '../../../interpreter/scope.js';
import type { Field } from '../../../ir/types.js';
import { compareValues, valueKey } from '../../../ir/values.js';
import type { Rows } from './latitude.js';
import { isClose } from './rounding.js';

export interface Difference {
  readonly reason: string;
  readonly found: string;
  readonly expected: string;
}

export interface ComparedColumn extends Field {
  /** Whether its floats may differ in their last digits. */
  readonly isRounded?: boolean;
}

const SHOWN_ROWS = 3;
const SHOWN_CHARACTERS = 200;

/** How `actual` departs from every result that `expected` allows, if it does. -0 and 0 count alike. */
export function findDifference(
  actual: readonly Tuple[],
  expected: Rows,
  columns: readonly ComparedColumn[],
): Difference | undefined {
  const { rows, ranks, spare = new Map<number, readonly Tuple[]>() } = expected;
  const extra = unmatched(actual, [...rows, ...[...spare.values()].flat()], columns);
  if (extra.length > 0 || actual.length !== rows.length) {
    const counts = actual.length === rows.length ? '' : `, ${actual.length} in place of ${rows.length}`;
    const missing = unmatched(rows, actual, columns);
    return { reason: `the rows differ${counts}`, found: listed(extra, columns), expected: listed(missing, columns) };
  }
  for (let start = 0, end = 0; start < rows.length; start = end) {
    while (ranks[end] === ranks[start]) end++;
    const [given, wanted] = [actual.slice(start, end), rows.slice(start, end)];
    const misplaced = unmatched(given, [...wanted, ...(spare.get(ranks[start]) ?? [])], columns);
    if (misplaced.length === 0) continue;
    return {
      reason: `the order differs at row ${start + given.indexOf(misplaced[0]) + 1}`,
      found: listed(misplaced, columns),
      expected: listed(unmatched(wanted, given, columns), columns),
    };
  }
  return undefined;
}

export function formatRow(row: Tuple, fields: readonly Pick<Field, 'type'>[]): string {
  return row.map((value, i) => formatValue(value, fields[i].type)).join(', ');
}

/** Those of `rows`, in order, that are left when each takes a like row out of `pool`. */
function unmatched(rows: readonly Tuple[], pool: readonly Tuple[], columns: readonly ComparedColumn[]): Tuple[] {
  const keyOf = (row: Tuple): string => valueKey(row.filter((_, i) => !columns[i].isRounded));
  const isLike = (a: Tuple, b: Tuple): boolean =>
    columns.every(({ type, isRounded }, i) => !isRounded || isClose(a[i], b[i], type));
  const buckets = new Map<string, Tuple[]>();
  // Both sides go in sorted order, so that a rounded value takes the least one that is close, from its bucket's end.
  for (const row of pool.toSorted(compareValues).reverse()) {
    const key = keyOf(row);
    if (!buckets.has(key)) buckets.set(key, []);
    buckets.get(key)!.push(row);
  }
  const matched = new Set<number>();
  for (const [position, row] of [...rows.entries()].sort(([, a], [, b]) => compareValues(a, b))) {
    const bucket = buckets.get(keyOf(row)) ?? [];
    const at = bucket.findLastIndex((other) => isLike(row, other));
    if (at < 0) continue;
    bucket.splice(at, 1);
    matched.add(position);
  }
  return rows.filter((_, position) => !matched.has(position));
}

function listed(rows: readonly Tuple[], columns: readonly Field[]): string {
  if (rows.length === 0) return 'no other row';
  const shown = rows.slice(0, SHOWN_ROWS).map((row) => {
    const text = formatRow(row, columns);
    return `(${text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}...` : text})`;
  });
  return `${shown.join(' ')}${rows.length > SHOWN_ROWS ? ` and ${rows.length - SHOWN_ROWS} more` : ''}`;
}
