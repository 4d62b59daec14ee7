import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CACHE, pythonWith } from './python.js';

const SCALE = process.env.INTEROP_SCALE ?? '0.1';
const REQUIREMENTS = ['duckdb==1.5.5', 'duckdb-extension-tpch==1.5.5', 'duckdb-extension-tpcds==1.5.5'];
const GENERATOR = fileURLToPath(new URL('generate-workload.py', import.meta.url));

/** The tables and queries of 'tpch' or 'tpcds', which are generated on first use. */
export async function workload(name) {
  if (!['tpch', 'tpcds'].includes(name)) throw new Error(`no workload is named "${name}"`);
  const folder = join(CACHE, `${name}-sf${SCALE}`);
  if (!existsSync(folder)) generate(name, folder);
  const files = readdirSync(folder).filter((file) => file.endsWith('.parquet'));
  return {
    name,
    folder,
    tables: Object.fromEntries(files.map((file) => [basename(file, '.parquet'), join(folder, file)])),
    queries: JSON.parse(readFileSync(join(folder, 'queries.json'), 'utf8')),
  };
}

function generate(name, folder) {
  console.error(`Generating ${folder}`);
  mkdirSync(CACHE, { recursive: true });
  const python = pythonWith('workloads', REQUIREMENTS);
  const partial = mkdtempSync(`${folder}.partial-`);
  execFileSync(python, [GENERATOR, name, SCALE, partial], { stdio: ['ignore', 2, 2] });
  renameSync(partial, folder);
}
