import { type ScalarOverload, total } from '../define.js';
import { BOOL, bool } from '../parameters.js';

export const booleanFunctions: readonly ScalarOverload[] = [
  total('not', [bool], BOOL, (x: boolean) => !x),
  total('xor', [bool, bool], BOOL, (x: boolean, y: boolean) => x !== y),
  total('and_not', [bool, bool], BOOL, andNot, { acceptsNull: true }),
];

function andNot(x: boolean | null, y: boolean | null): boolean | null {
  if (x === false || y === true) return false;
  return x === null || y === null ? null : true;
}
