import { DuckDBInstance } from '@duckdb/node-api';
import { Field, Int32, Schema, vectorFromArray } from 'apache-arrow';
import { createEngine } from 'millrace';
import { show } from '../mill-tables.js';

const database = await DuckDBInstance.create();
const schema = new Schema([new Field('bin', new Int32()), new Field('sacks', new Int32())]);

// DuckDB computes each chunk when the plan asks for it, and the connection closes however the plan ends.
async function* batches() {
  const connection = await database.connect();
  try {
    const result = await connection.stream('SELECT (i % 2)::INTEGER, (i % 10)::INTEGER FROM range(10000) t(i)');
    for await (const chunk of result) {
      const [bin, sacks] = chunk.getColumns().map((values) => vectorFromArray(values, new Int32()));
      yield { length: chunk.rowCount, columns: { bin, sacks } };
    }
  } finally {
    connection.closeSync();
  }
}

const engine = await createEngine();
const totals = engine.from({ schema, batches }).groupBy('bin').aggregate({ function: 'sum', target: 'sacks' });
show(await totals.orderBy('bin').toTable());
database.closeSync();
await engine.close();

// Prints:
// 0 20000
// 1 25000
