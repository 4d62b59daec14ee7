import { DuckDBInstance } from '@duckdb/node-api';
import { describe, expect, it } from 'vitest';
import { difference, peerReferenceAnswer, referenceAnswer } from '../../bench/answers.js';

const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
await connection.run(`CREATE TABLE t AS FROM (VALUES ('a', 3.00), ('b', 2.00), ('c', 2.00)) AS v (name, price)`);
const rows = (text: string) => text.split(', ').map((row) => row.split(' '));

describe("the benchmark's comparison of answers", () => {
  it('accepts any of the rows that tie under a limit, and nothing else', async () => {
    const reference = await referenceAnswer(connection, 'SELECT * FROM t ORDER BY price DESC LIMIT 2;');
    for (const right of ['a 3.0, b 2', 'a 3, c 2.000']) expect(difference(reference, rows(right))).toBeUndefined();
    for (const wrong of ['b 2, a 3', 'a 3', 'a 3, d 2', 'a 3, b 2.001', 'a 3, b 2, c 2', 'a 3 x, b 2 x']) {
      expect(difference(reference, rows(wrong)), wrong).toBeDefined();
    }
  });

  it('does not accept one tied row twice', async () => {
    const reference = await referenceAnswer(connection, 'SELECT * FROM t ORDER BY price');
    expect(difference(reference, rows('b 2, b 2, a 3'))).toMatch('row 1');
  });

  it('rounds averages as the plans declare, and allows a quotient only its rounding', async () => {
    const reference = await referenceAnswer(connection, 'SELECT avg(price), sum(price) / 3 FROM t');
    expect(difference(reference, rows('2.33 2.3333'))).toBeUndefined();
    expect(difference(reference, rows('2.34 2.3333'))).toBeDefined();
    expect(difference(reference, rows('2.33 2.3334'))).toBeDefined();
  });

  it("lets a peer choose an average's scale and truncate it", async () => {
    const reference = await peerReferenceAnswer(connection, 'SELECT avg(price) * 2 FROM t');
    for (const right of ['4.67', '4.666666']) expect(difference(reference, rows(right))).toBeUndefined();
    for (const wrong of ['4.65', '4.666665']) expect(difference(reference, rows(wrong)), wrong).toBeDefined();
  });
});
