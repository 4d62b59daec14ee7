import { and, conjuncts, type Expression } from '../../ir/expressions.js';
import { FRAME } from '../../kernels/emit/structs.js';
import type { Label } from '../../wasm/function-builder.js';
import { emitTest } from './expressions.js';
import type { PipelineContext } from './pipeline-context.js';

/** Jumps to `dropped` unless the condition is true. A conjunct that the task's guarantee proves is not evaluated. */
export function emitFilter(context: PipelineContext, condition: Expression, dropped: Label): void {
  const { fn, frame, conditions } = context;
  // Those between two that may be proven are tested as one, so that a long run of them can be outlined.
  const run: Expression[] = [];
  const testRun = (): void => {
    if (run.length > 0) emitTest(context, and(run.splice(0)), dropped);
  };
  for (const conjunct of conjuncts(condition)) {
    if (context.decided.has(conjunct)) continue;
    const bit = conditions?.bitOf(conjunct);
    if (!bit) {
      run.push(conjunct);
      continue;
    }
    testRun();
    fn.if(fn.hoist(() => fn.let(frame.loadI32(FRAME.proven).and(bit))).isZero(), () =>
      emitTest(context, conjunct, dropped),
    );
  }
  testRun();
}
