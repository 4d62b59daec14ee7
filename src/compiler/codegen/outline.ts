// WebAssembly compilers take time in proportion to a function's locals times its blocks, and refuse more than 50,000
// locals. So long lists of work are cut into parts, which are functions of their own. Values cross between them in the
// task's frame. A part's body is written after its caller's, so that compiling can pause between one part and the next.
import type { Column } from '../../ir/expressions.js';
import type { DataType } from '../../ir/types.js';
import { assemble, type Datum, partsOf, shapeOfType } from '../../kernels/emit/datum.js';
import { loadField, RowLayout, storeField } from '../../kernels/emit/fields.js';
import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import type { I32, Operand, OperandTypes } from '../../wasm/operands.js';
import { type Binding, type Load, type ModuleContext, PipelineContext, type Point } from './pipeline-context.js';

const LONGEST_INLINE = 128;
const PART_LENGTH = 48;
const LOADS = { i32: 'loadI32', i64: 'loadI64', f64: 'loadF64' } as const;

export interface Part<T> {
  /** Emits the call. */
  call(): void;
  /** What its body gave. Asking for it has the body written at once, with no pause. */
  result(): T;
}

/** A variable that a pipeline's function shares with its parts. */
export interface FrameVariable<T> {
  set(writer: PipelineContext, value: T): void;
  get(reader: PipelineContext): T;
}

export function isLong(items: readonly unknown[]): boolean {
  return items.length > LONGEST_INLINE;
}

export function inParts<T>(items: readonly T[]): T[][] {
  const count = Math.ceil(items.length / PART_LENGTH);
  return Array.from({ length: count }, (_, i) => items.slice(i * PART_LENGTH, (i + 1) * PART_LENGTH));
}

/** Makes `body` a part, which sees the row's columns as they are here. It may be called from here on. */
export function newPart<T>(outer: PipelineContext, body: (inner: PipelineContext) => T): Part<T> {
  const { fn, shared } = outer;
  const entry = outer.here();
  let result: T;
  const part = routine(shared.newName('part'), ['i32', 'i32'], [], (inner, [frame, state]) => {
    result = body(new PartContext(outer, entry, inner, frame, state));
  });
  shared.module.postpone(part);
  return {
    call: () => fn.call(part, outer.frame, outer.state),
    result: () => (shared.module.buildNow(part), result),
  };
}

/** Makes `body` a part, and calls it here. */
export function outline<T>(outer: PipelineContext, body: (inner: PipelineContext) => T): Part<T> {
  const part = newPart(outer, body);
  part.call();
  return part;
}

/** Emits the work for each item, in parts if there are many. It is for functions that have addresses and no frame. */
export function emitEach<T>(
  shared: ModuleContext,
  fn: FunctionBuilder,
  items: readonly T[],
  addresses: readonly I32[],
  emit: (fn: FunctionBuilder, item: T, addresses: readonly I32[]) => void,
): void {
  if (!isLong(items)) return items.forEach((item) => emit(fn, item, addresses));
  const types = addresses.map(() => 'i32' as const);
  for (const some of inParts(items)) {
    const part = routine(shared.newName('part'), types, [], (inner, params) =>
      some.forEach((item) => emit(inner, item, params)),
    );
    shared.module.postpone(part);
    fn.call(part, ...addresses);
  }
}

/** Makes the columns of a row readable. If there are many, parts are passed the row and load them for themselves. */
export function bindRow(
  context: PipelineContext,
  columns: readonly Column[],
  row: I32,
  load: (reader: PipelineContext, column: Column, row: I32) => Datum,
): void {
  if (!isLong(columns)) return columns.forEach((column) => context.bind(column.id, () => load(context, column, row)));
  const passed = stashOperand(context, row);
  for (const column of columns) context.bindPortably(column.id, (reader) => load(reader, column, passed.get(reader)));
}

export function frameVariable<T extends keyof typeof LOADS>(
  context: PipelineContext,
  type: T,
): FrameVariable<OperandTypes[T]> {
  const offset = context.reserve(8);
  return {
    set: ({ fn, frame }, value) => fn.store(frame, offset, value),
    get: ({ fn, frame }) => fn.let(frame[LOADS[type]](offset)) as OperandTypes[T],
  };
}

/** For a result that is read before the part that gives it is written. It holds null and any value of the type. */
export function frameDatum(context: PipelineContext, type: DataType): FrameVariable<Datum> {
  const layout = new RowLayout(0);
  const field = layout.add(shapeOfType(type), true);
  const offset = context.reserve(layout.bytes);
  return {
    set: ({ fn, frame }, datum) => storeField(fn, frame.add(offset), field, datum),
    get: ({ fn, frame }) => loadField(fn, frame.add(offset), field),
  };
}

/** Puts a value in the frame, where any function of the pipeline can load it. */
export function stash(context: PipelineContext, datum: Datum): Load {
  const parts = partsOf(datum).map((part) => stashOperand(context, part));
  const isNull = datum.isNull && stashOperand(context, datum.isNull);
  return (reader) =>
    assemble(
      datum,
      parts.map((part) => part.get(reader)),
      isNull?.get(reader),
    );
}

function stashOperand<T extends Operand>(context: PipelineContext, value: T): FrameVariable<T> {
  const variable = frameVariable(context, value.type as keyof typeof LOADS) as FrameVariable<Operand>;
  variable.set(context, value);
  return variable as FrameVariable<T>;
}

class PartContext extends PipelineContext {
  constructor(
    private readonly outer: PipelineContext,
    /** Where in the outer function it takes its columns. Those that it cannot load itself are stashed there. */
    private readonly entry: Point,
    fn: FunctionBuilder,
    frame: I32,
    state: I32,
  ) {
    super(outer.shared, fn, frame, state, outer.needs);
  }

  protected override unbound(id: number): Binding {
    const { outer, entry } = this;
    const original = outer.bindingOf(id, entry.time);
    if (original.isPortable) return original;
    if (!original.stashed || !dominates(original.stashed.at, entry)) {
      original.stashed = { at: entry, load: outer.fn.inGap(entry.gap, () => stash(outer, original.load(outer))) };
    }
    return { load: original.stashed.load, isPortable: true, time: 0 };
  }
}

/** Whether every path to `later` passes `first`. */
function dominates(first: Point, later: Point): boolean {
  const depth = first.gap.labels.length - 1;
  return first.time <= later.time && first.gap.labels[depth] === later.gap.labels[depth];
}
