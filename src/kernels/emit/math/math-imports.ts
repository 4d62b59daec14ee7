import { type FunctionBuilder, type Routine, routine } from '../../../wasm/function-builder.js';
import type { F64 } from '../../../wasm/operands.js';
import { MATH_IMPORTS } from '../imports.js';

export type MathName = (typeof MATH_IMPORTS)[number];

/** The plain definitions call the same functions, so the results agree in every bit, whatever the JavaScript engine. */
export const MATH_ROUTINES: ReadonlyMap<MathName, Routine<'f64'[], ['f64']>> = new Map(
  MATH_IMPORTS.map((name) => [name, routine(name, Array<'f64'>(Math[name].length).fill('f64'), ['f64'])]),
);

export function callMath(fn: FunctionBuilder, name: MathName, ...args: F64[]): F64 {
  return fn.call(MATH_ROUTINES.get(name)!, ...args)[0];
}
