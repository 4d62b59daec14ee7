import { DuckDBInstance } from '@duckdb/node-api';

export async function openDuckDB(threads) {
  return (await DuckDBInstance.create(':memory:', { threads: String(threads) })).connect();
}

export async function firstRow(connection, sql) {
  return (await connection.runAndReadAll(sql)).getRows()[0];
}

export function quoted(text) {
  return `'${text.replaceAll("'", "''")}'`;
}
