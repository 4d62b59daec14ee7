import { olderPython, VERSIONS } from '../environments.js';
import { pythonPlans } from '../python-plans.js';

export const name = 'ibis';
export const version = VERSIONS.ibis;
export const workloads = ['tpch'];

export function plans(workload) {
  return pythonPlans(olderPython(), new URL('ibis-plans.py', import.meta.url), workload);
}
