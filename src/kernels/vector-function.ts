import type { DataType } from '../ir/types.js';
import { valueArray } from '../ir/value-arrays.js';
import type { Value } from '../ir/values.js';

export type VectorBody = (args: readonly ArrayLike<Value>[], rowCount: number) => ArrayLike<Value>;

/** Gives null for a row with a null where the parameter allows none, and shows `body` only the other rows. */
export function skippingNulls(params: readonly DataType[], body: VectorBody): VectorBody {
  return (args, rowCount) => {
    const required = args.filter((values, i) => !params[i].nullable && Array.isArray(values));
    const rows: number[] = [];
    for (let row = 0; row < rowCount; row++) if (required.every((values) => values[row] !== null)) rows.push(row);
    const given = args.map((values, i) => {
      const kept = valueArray(params[i], rows.length);
      rows.forEach((row, at) => (kept[at] = values[row]));
      return kept;
    });
    const results = new Array<Value>(rowCount).fill(null);
    const computed = rows.length > 0 ? body(given, rows.length) : [];
    rows.forEach((row, at) => (results[row] = computed[at]));
    return results;
  };
}
