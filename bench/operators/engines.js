// Each engine has `load(name, path)`, `run(query)`, which is timed and leaves the whole result in the engine's own
// memory, and `digest(result, sortedBy)`.
import { pathToFileURL } from 'node:url';
import { npmPackage } from '../cache.js';
import { firstRow, quoted } from '../duckdb.js';
import { OURS } from '../report.js';
import { digestOfArrays, digestOfArrow } from './digest.js';

const ARQUERO_VERSION = '8.0.3';

export function millrace(engine) {
  return {
    name: OURS,
    load: (name, path) => engine.load(name, path),
    run: (query) => query.millrace(engine).toTable(),
    digest: digestOfArrow,
  };
}

/** It has no digest, because its answer is the reference. */
export async function duckdb(connection) {
  return {
    name: 'DuckDB',
    about: (await firstRow(connection, 'SELECT version()'))[0],
    load: (name, path) => connection.run(`CREATE OR REPLACE TABLE ${name} AS FROM read_parquet(${quoted(path)})`),
    run: ({ sql }) => connection.run(sql),
  };
}

/** Its columns are plain arrays, copied from the engine's table of the same name. */
export async function arquero(engine) {
  const library = await import(pathToFileURL(npmPackage('arquero', ARQUERO_VERSION).resolve('arquero')));
  const tables = {};
  return {
    name: 'Arquero',
    about: `${ARQUERO_VERSION}, 1 thread`,
    async load(name) {
      const table = await engine.from(name).toTable();
      tables[name] = library.table(table.schema.fields.map(({ name }) => [name, [...table.getChild(name)]]));
    },
    // Filters and sorts are only views until they are reified.
    run: (query) => query.arquero(tables, library).reify(),
    digest: (table, sortedBy) =>
      digestOfArrays(Object.fromEntries(table.columnNames().map((name) => [name, table.array(name)])), sortedBy),
  };
}
