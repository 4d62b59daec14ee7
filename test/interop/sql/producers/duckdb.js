import { olderPython, VERSIONS } from '../../environments.js';
import { askPython } from '../../python-plans.js';

export const name = 'duckdb';
export const version = VERSIONS.duckdb;

export function cases(request) {
  return askPython(olderPython(), new URL('../duckdb_cases.py', import.meta.url), request);
}
