import { type Routine, routine } from '../../wasm/function-builder.js';

/** Takes a size and gives uninitialised memory. */
export const allocate = routine('allocate', ['i32'], ['i32']);

export const release = routine('release', ['i32'], []);

/** Takes a full arena and a size; appends that many bytes in a new block and gives their address. */
export const growArena = routine('growArena', ['i32', 'i32'], ['i32']);

/**
 * Takes a site's number, its argument slots, the frame, and whether a failure is expected. It runs the site's plain
 * definition and leaves the result in the first slot. It gives 1 for an expected failure and throws any other.
 */
export const callHost = routine('callHost', ['i32', 'i32', 'i32', 'i32'], ['i32']);

/** Takes the frame, a list of 16-bit row numbers and its length. It copies those rows of the late columns in. */
export const loadLateColumns = routine('loadLateColumns', ['i32', 'i32', 'i32'], []);

export const IMPORTS: readonly Routine[] = [allocate, release, growArena, callHost, loadLateColumns];

/** The functions of `Math` that generated code may import, each under its own name. */
// prettier-ignore
export const MATH_IMPORTS = [
  'exp', 'log', 'log10', 'log2', 'log1p', 'expm1', 'pow', 'cbrt',
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2',
  'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
] as const;
