import type { Datum, Nested } from '../../kernels/emit/datum.js';
import { elementOf } from '../../kernels/emit/vectors.js';
import { i32 } from '../../wasm/operands.js';
import type { UnnestStep } from '../pipelines/pipeline.js';
import { emitValue } from './expressions.js';
import type { PipelineContext } from './pipeline-context.js';
import type { Suspension } from './suspension.js';

/** Runs `downstream` for each element of the row's list. Like a join's loop, it can be suspended. */
export function emitUnnest(
  context: PipelineContext,
  suspension: Suspension,
  step: UnnestStep,
  downstream: () => void,
): void {
  const { fn } = context;
  const list = emitValue(context, step.list) as Datum & Nested;
  fn.block((done) => {
    if (list.isNull) fn.jumpIf(list.isNull, done);
    fn.jumpIf(list.length.isZero(), done);
    const position = fn.variable(i32(0));
    suspension.resumable([position], () =>
      fn.loop((again) => {
        context.bind(step.element.id, () => {
          const element = elementOf(fn, list, position);
          return step.element.type.nullable ? element : { ...element, isNull: undefined };
        });
        downstream();
        position.set(position.add(1));
        fn.jumpIf(position.eq(list.length), done);
        suspension.spend();
        fn.jump(again);
      }),
    );
  });
}
