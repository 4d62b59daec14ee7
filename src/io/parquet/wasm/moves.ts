import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';

/** Copies at least 32 bytes, and up to 31 more than `length`. */
export function copyWide(fn: FunctionBuilder, from: I32, to: I32, length: I32): void {
  const move = (source: I32, target: I32): void => {
    fn.store(target, 0, source.loadV128());
    fn.store(target, 16, source.loadV128(16));
  };
  move(from, to);
  fn.for(i32(32), length, 32, (at) => move(from.add(at), to.add(at)));
}

export function failIf(fn: FunctionBuilder, condition: I32, code: number): void {
  fn.if(condition, () => fn.return(i32(code)));
}
