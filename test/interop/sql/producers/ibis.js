import { olderPython, VERSIONS } from '../../environments.js';
import { askPython } from '../../python-plans.js';

export const name = 'ibis';
export const version = VERSIONS.ibis;

export function cases(request) {
  return askPython(olderPython(), new URL('../ibis_cases.py', import.meta.url), request);
}
