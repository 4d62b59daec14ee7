import { currentPython, olderPython } from '../environments.js';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const name = 'the functions of DuckDB, Ibis and pyarrow';

const SCRIPT = fileURLToPath(new URL('../sql/walk_calls.py', import.meta.url));
const PYTHONS = { duckdb: olderPython, ibis: olderPython, pyarrow: currentPython };

export async function run() {
  const result = { passed: 0, failures: [], notes: [] };
  for (const [producer, python] of Object.entries(PYTHONS)) {
    const { counts, failures } = JSON.parse(execFileSync(python(), ['-B', SCRIPT, producer]));
    result.passed += counts.right;
    result.notes.push(`${producer}: ${JSON.stringify(counts)}`);
    result.failures.push(...failures.map((failure) => `${producer}: ${failure}`));
  }
  return result;
}
