// WebAssembly compilers take time in proportion to a function's locals times its blocks, and refuse more than 50,000
// locals. So long lists of work are cut into functions of their own. Values cross between them in the task's frame.
import type { AggregateFunction, ScalarFunction } from '../../ir/functions.js';
import { assemble, type Datum, partsOf } from '../../kernels/emit/datum.js';
import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import type { I32, Operand } from '../../wasm/operands.js';
import { PipelineContext } from './pipeline-context.js';

const LONGEST_INLINE = 128;
const PART_LENGTH = 48;

/** Reads a value that lies in the frame, in whichever function is being written. */
export type Stashed<T> = (context: PipelineContext) => T;

export function isLong(items: readonly unknown[]): boolean {
  return items.length > LONGEST_INLINE;
}

export function inParts<T>(items: readonly T[]): T[][] {
  const count = Math.ceil(items.length / PART_LENGTH);
  return Array.from({ length: count }, (_, i) => items.slice(i * PART_LENGTH, (i + 1) * PART_LENGTH));
}

/** Writes `body` as a function of its own, which sees the current row's columns, and calls it here. */
export function outline<T>(outer: PipelineContext, body: (inner: PipelineContext) => T): T {
  let result: T | undefined;
  const part = routine(outer.shared.newName('part'), ['i32', 'i32'], [], (fn, [frame, state]) => {
    result = body(new PartContext(outer, fn, frame, state));
  });
  // Writing it makes the caller stash the columns that it reads, which must come before the call.
  outer.shared.module.include(part);
  outer.fn.call(part, outer.frame, outer.state);
  return result as T;
}

export function outlineValue(outer: PipelineContext, compute: (inner: PipelineContext) => Datum): Datum {
  return outline(outer, (inner) => stash(inner, compute(inner)))(outer);
}

export function stash(context: PipelineContext, datum: Datum): Stashed<Datum> {
  const parts = partsOf(datum).map((part) => stashOperand(context, part));
  const isNull = datum.isNull && stashOperand(context, datum.isNull);
  return (reader) =>
    assemble(
      datum,
      parts.map((part) => part(reader)),
      isNull?.(reader),
    );
}

export function stashOperand<T extends Operand>(context: PipelineContext, value: T): Stashed<T> {
  const offset = context.reserve(8);
  context.fn.store(context.frame, offset, value);
  const load = value.type === 'i32' ? 'loadI32' : value.type === 'i64' ? 'loadI64' : 'loadF64';
  return ({ fn, frame }) => fn.let(frame[load](offset)) as Operand as T;
}

class PartContext extends PipelineContext {
  private readonly passed = new Map<number, Stashed<Datum>>();

  constructor(
    private readonly outer: PipelineContext,
    fn: FunctionBuilder,
    frame: I32,
    state: I32,
  ) {
    super(outer.shared, fn, frame, state);
  }

  override reserve(length: number): number {
    return this.outer.reserve(length);
  }

  override use(fn: ScalarFunction | AggregateFunction): string {
    return this.outer.use(fn);
  }

  override column(id: number): Datum {
    if (!this.passed.has(id)) this.passed.set(id, stash(this.outer, this.outer.column(id)));
    return this.remember(id, () => this.passed.get(id)!(this));
  }
}
