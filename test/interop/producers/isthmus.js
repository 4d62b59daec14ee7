import { DuckDBInstance } from '@duckdb/node-api';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inCalciteDialect } from '../isthmus/calcite-dialect.js';
import { CACHE } from '../python.js';

const POM = fileURLToPath(new URL('../isthmus/pom.xml', import.meta.url));
const PROGRAM = fileURLToPath(new URL('../isthmus/WritePlans.java', import.meta.url));
const HOME = join(CACHE, 'isthmus');
const TO_STDERR = { stdio: ['ignore', 2, 2] };
const BRACKETED = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
const AVERAGE = new RegExp(String.raw`\bavg${BRACKETED}(?:\s*OVER\s*${BRACKETED})?`, 'gi');

export const name = 'isthmus';
export const version = /isthmus<\/artifactId>\s*<version>(.+?)</.exec(readFileSync(POM, 'utf8'))[1];
export const workloads = ['tpch', 'tpcds'];

export async function plans({ name: workload, tables, queries }) {
  const folder = join(HOME, workload);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'schema.ddl'), await createStatements(tables));
  for (const query of queries) writeFileSync(join(folder, `${query.name}.sql`), inCalciteDialect(query.sql));

  const names = queries.map((query) => query.name);
  const [java, ...args] = javaCommand(PROGRAM);
  execFileSync(java, [...args, folder, ...names], TO_STDERR);
  return names.map((name) => {
    const path = join(folder, name);
    if (existsSync(`${path}.plan`)) return { name, bytes: readFileSync(`${path}.plan`) };
    return { name, refused: readFileSync(`${path}.refused`, 'utf8').split('\n')[0] };
  });
}

/** Calcite cuts an average to the scale of its argument, which in both workloads is at most 2. */
export function asMeant(sql) {
  return sql.replace(AVERAGE, '(trunc(round($& * 100, 6)) / 100)::DECIMAL(15, 2)');
}

/** A run is too short to repay the optimizing compiler. */
export function javaCommand(program) {
  return ['java', '-XX:TieredStopAtLevel=1', '-Duser.timezone=UTC', '-cp', classPath(), program];
}

/** Maven fetches the jars on first use. */
export function classPath() {
  const file = join(HOME, 'classpath');
  execFileSync('mvn', ['-B', '-q', '-f', POM, 'dependency:build-classpath', `-Dmdep.outputFile=${file}`], TO_STDERR);
  return readFileSync(file, 'utf8');
}

/** DuckDB's names for the Parquet files' types are standard SQL. */
async function createStatements(tables) {
  const duckdb = await (await DuckDBInstance.create()).connect();
  const statements = [];
  for (const [table, path] of Object.entries(tables)) {
    const described = await duckdb.runAndReadAll('DESCRIBE FROM read_parquet($path)', { path });
    const columns = described.getRows().map(([column, type]) => `${column} ${withRoomForSums(type)}`);
    statements.push(`CREATE TABLE ${table} (${columns.join(', ')});`);
  }
  duckdb.closeSync();
  return statements.join('\n');
}

/** Isthmus gives a sum the type of its argument, so a decimal column is declared wide enough to hold its own total. */
function withRoomForSums(type) {
  return type.replace(/^DECIMAL\((\d+)/, (_, precision) => `DECIMAL(${Math.max(precision, 15)}`);
}
