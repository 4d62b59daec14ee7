import { olderPython, VERSIONS } from '../environments.js';
import { pythonPlans } from '../python-plans.js';

export const name = 'duckdb';
export const version = VERSIONS.duckdb;
export const workloads = ['tpch', 'tpcds'];

export function plans(workload) {
  return pythonPlans(olderPython(), new URL('duckdb-plans.py', import.meta.url), workload);
}
