import type { Accumulator } from '../../ir/functions.js';
import { compareValues, type Value, valueKey } from '../../ir/values.js';

export interface Frequency {
  readonly value: Value;
  count: number;
}

type Frequencies = Map<Value, Frequency>;

/** Counts each non-null value. `finish` gets the commonest first, and of equally common ones the least. */
export function frequencies(finish: (ranked: readonly Frequency[]) => Value): Accumulator<Frequencies> {
  return {
    create: () => new Map(),
    update: (counts, [value]) => (value === null ? counts : add(counts, value, 1)),
    merge(counts, later) {
      for (const { value, count } of later.values()) add(counts, value, count);
      return counts;
    },
    finish: (counts) =>
      finish([...counts.values()].sort((a, b) => b.count - a.count || compareValues(a.value, b.value))),
  };
}

function add(counts: Frequencies, value: Value, count: number): Frequencies {
  // A Map already treats primitives as grouping does: NaN is one key, and so are -0 and 0.
  const key = typeof value === 'object' ? valueKey(value) : value;
  const known = counts.get(key);
  if (known) known.count += count;
  else counts.set(key, { value: value === 0 ? 0 : value, count });
  return counts;
}
