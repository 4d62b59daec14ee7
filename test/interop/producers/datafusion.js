import { currentPython, VERSIONS } from '../environments.js';
import { pythonPlans } from '../python-plans.js';

export const name = 'datafusion';
export const version = VERSIONS.datafusion;
export const workloads = ['tpch', 'tpcds'];
export const truncatesQuotients = true;

export function plans(workload) {
  return pythonPlans(currentPython(), new URL('datafusion-plans.py', import.meta.url), workload);
}
