import { Int32, Table, Utf8, vectorFromArray } from 'apache-arrow';

export const mills = new Table({
  mill: vectorFromArray(['Alder', 'Heron', 'Weir'], new Utf8()),
  river: vectorFromArray(['Wend', 'Wend', 'Larch'], new Utf8()),
});

export const deliveries = new Table({
  mill: vectorFromArray(['Alder', 'Heron', 'Alder', 'Weir'], new Utf8()),
  grain: vectorFromArray(['rye', 'wheat', 'wheat', 'oats'], new Utf8()),
  sacks: vectorFromArray([12, 40, 25, 7], new Int32()),
});

/** Prints the rows of a table or a batch. */
export function show(rows) {
  for (const row of rows) console.log(row.toArray().join(' '));
}
