import { Int32, Int64, Table, Utf8, vectorFromArray } from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { openDuckDB } from '../../bench/duckdb.js';
import { digestOfArrays, digestOfArrow, digestOfSql } from '../../bench/operators/digest.js';

const connection = await openDuckDB(1);
await connection.run(`CREATE TABLE t AS
  FROM (VALUES (NULL, 7, 5000000000), ('customer-12', NULL, 1), ('customer-3', 0, 2)) AS v (key, value, total)`);
const [a, b, c] = [
  [null, 7, 5_000_000_000],
  ['customer-12', null, 1],
  ['customer-3', 0, 2],
];
const column = (rows, i) => rows.map((row) => row[i]);
const arrow = (...rows) =>
  new Table({
    key: vectorFromArray(column(rows, 0), new Utf8()),
    value: vectorFromArray(column(rows, 1), new Int32()),
    total: vectorFromArray(column(rows, 2).map(BigInt), new Int64()),
  });

describe("the digest of an operator's answer", () => {
  it('is the same in SQL, in Arrow batches and in arrays', async () => {
    const expected = await digestOfSql(connection, 't', ['key']);
    const [key, value, total] = [0, 1, 2].map((i) => column([a, b, c], i));
    expect(digestOfArrow(arrow(a).concat(arrow(b, c)), ['key'])).toBe(expected);
    expect(digestOfArrays({ key, value, total }, ['key'])).toBe(expected);
  });

  it('depends on the order only of a sorted answer', async () => {
    expect(digestOfArrow(arrow(c, a, b))).toBe(await digestOfSql(connection, 't'));
    expect(digestOfArrow(arrow(a, c, b), ['key'])).not.toBe(await digestOfSql(connection, 't', ['key']));
  });

  it.each([
    ['a missing row', [a, b]],
    ['zero for null', [a, ['customer-12', 0, 1], c]],
    ['swapped cells', [a, ['customer-12', null, 2], ['customer-3', 0, 1]]],
    ['a damaged string', [a, b, ['customar-3', 0, 2]]],
  ])('notices %s', async (_, rows) => {
    expect(digestOfArrow(arrow(...rows))).not.toBe(await digestOfSql(connection, 't'));
  });
});
