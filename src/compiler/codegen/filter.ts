import { conjuncts, type Expression } from '../../ir/expressions.js';
import { FRAME } from '../../kernels/emit/structs.js';
import type { Label } from '../../wasm/function-builder.js';
import { emitTest } from './expressions.js';
import type { PipelineContext } from './pipeline-context.js';

/** Jumps to `dropped` unless the condition is true. A conjunct that the task's guarantee proves is not evaluated. */
export function emitFilter(context: PipelineContext, condition: Expression, dropped: Label): void {
  const { fn, frame, conditions } = context;
  for (const conjunct of conjuncts(condition)) {
    if (context.decided.has(conjunct)) continue;
    const bit = conditions?.bitOf(conjunct);
    const test = (): void => emitTest(context, conjunct, dropped);
    if (bit) fn.if(fn.hoist(() => fn.let(frame.loadI32(FRAME.proven).and(bit))).isZero(), test);
    else test();
  }
}
