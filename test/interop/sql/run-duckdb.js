// Usage: run-duckdb.js NAME=PATH... Each line is a query and a file as JSON. It writes the rows there as Parquet.
import { createInterface } from 'node:readline';
import { DuckDBInstance } from '@duckdb/node-api';

const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
const connection = await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
await connection.run('SET integer_division = true');
for (const [name, path] of process.argv.slice(2).map((table) => table.split(/=(.*)/, 2))) {
  await connection.run(`CREATE TABLE ${name} AS FROM ${quoted(path)}`);
}
for await (const line of createInterface({ input: process.stdin })) {
  const { sql, file } = JSON.parse(line);
  const error = await connection.run(`COPY (${sql}) TO ${quoted(file)} (FORMAT parquet)`).then(() => null, String);
  console.log(JSON.stringify({ error }));
}
