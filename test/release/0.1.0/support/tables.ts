import { Int32, type RecordBatch, type Schema, Table, Utf8, type Vector, vectorFromArray } from 'apache-arrow';

export function integers(...values: (number | null)[]): Vector<Int32> {
  return vectorFromArray(values, new Int32());
}

export function texts(...values: (string | null)[]): Vector<Utf8> {
  return vectorFromArray(values, new Utf8());
}

/** The column `n`. */
export function numbers(...values: (number | null)[]): Table {
  return new Table({ n: integers(...values) });
}

/** The column `n`, from `start` up to `end`. */
export function range(start: number, end: number): Table {
  const values = Int32Array.from({ length: end - start }, (_, i) => start + i);
  return new Table({ n: vectorFromArray(values) });
}

export const mills: Table = new Table({
  id: integers(1, 2, 3),
  name: texts('Heron', 'Foxglove', 'Alder'),
  river: texts('Wend', 'Wend', null),
});

export const deliveries: Table = new Table({
  mill: integers(1, 2, 1, 4, 2),
  grain: texts('rye', 'oats', 'wheat', 'rye', 'barley'),
  tonnes: integers(10, 4, 6, null, 20),
});

export interface Counted {
  readonly source: { readonly schema: Schema; batches(): AsyncGenerator<RecordBatch> };
  opened: number;
  closed: number;
  given: number;
}

/** A source that gives the table `times` times, and counts how it is used. */
export function counted(table: Table, times = 1): Counted {
  async function* batches(): AsyncGenerator<RecordBatch> {
    counts.opened++;
    try {
      for (let i = 0; i < times; i++) {
        counts.given++;
        yield* table.batches;
        await new Promise((resolve) => setImmediate(resolve));
      }
    } finally {
      counts.closed++;
    }
  }
  const counts: Counted = { source: { schema: table.schema, batches }, opened: 0, closed: 0, given: 0 };
  return counts;
}
