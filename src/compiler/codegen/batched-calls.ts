import type { Call, Expression } from '../../ir/expressions.js';
import { childrenOf, expressionKey } from '../../ir/walk-expression.js';
import { append } from '../../kernels/emit/arena.js';
import { BATCH_ROW, CALL_BATCH } from '../../kernels/emit/call-batch.js';
import { DatumVariable } from '../../kernels/emit/datum-variable.js';
import { type Datum, shapeOfType } from '../../kernels/emit/datum.js';
import { loadField } from '../../kernels/emit/fields.js';
import { callHost } from '../../kernels/emit/imports.js';
import { ENTRY_RESULT, FRAME, SLOT } from '../../kernels/emit/structs.js';
import type { Label } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { Step } from '../pipelines/pipeline.js';
import { emitTest, emitValue } from './expressions.js';
import { storeSlot } from './host-calls.js';
import type { CallBatcher, PipelineContext } from './pipeline-context.js';
import type { ScalarSite } from './program.js';

/** Each batch may cost a pass over the rows, and each pass writes the expressions again. */
const MOST = { batches: 16, nodes: 4096 };

type RowStep = Extract<Step, { kind: 'filter' | 'project' }>;

interface Batch {
  /** Of its CALL_BATCH. */
  readonly offset: number;
  readonly stride: number;
  readonly site: number;
}

/** Runs `visit` for each row, with its columns bound. `index` counts from 0. */
export type RowLoop = (visit: (index: I32) => void) => void;

/**
 * Calls the functions that have no inline code a vector at a time. Before the pipeline's own loop, a rehearsal takes each
 * row through the same guards as far as its first missing result, and notes the arguments. The host computes those, and
 * the rehearsal is repeated until no result is missing. It has no other effect: a row that it leaves out, or that fails,
 * is called on its own by the real loop.
 */
export class BatchedCalls implements CallBatcher {
  /** By the key of the call. */
  private readonly batches = new Map<string, Batch>();
  /** After a probe or an unnest, a source row may have become many. */
  private readonly steps: readonly RowStep[];
  /** What every row that passes the steps evaluates next. */
  private readonly last: readonly Expression[];
  private reachable: ReadonlySet<string> | undefined;
  private index: I32 | undefined;
  /** Set while the rehearsal is written. */
  private nextRow: Label | undefined;

  constructor(
    private readonly context: PipelineContext,
    steps: readonly Step[],
    sinkInputs: readonly Expression[],
  ) {
    const loop = steps.find((step) => step.kind === 'probe' || step.kind === 'unnest');
    this.steps = steps.slice(0, loop && steps.indexOf(loop)) as RowStep[];
    this.last = loop ? (loop.kind === 'probe' ? loop.keys : [loop.list]) : sinkInputs;
  }

  /** Emits `loop`, which calls `enter` for each row, and ahead of it the rehearsal over `rows`, if one is needed. */
  emit(rowCount: I32, rows: RowLoop, loop: (enter: (index: I32) => void) => void): void {
    const { context } = this;
    const gap = context.fn.gap();
    context.batcher = this;
    loop((index) => (this.index = index));
    if (this.batches.size > 0) context.fn.inGap(gap, () => this.rehearse(context.fn.let(rowCount), rows));
    context.batcher = undefined;
  }

  call(call: Call, site: ScalarSite, args: readonly Datum[], alone: () => Datum): Datum {
    const batch = this.batchOf(call, site);
    if (!batch) return alone();
    const { fn, frame } = this.context;
    const index = fn.let(this.index!);
    const state = fn.let(frame.loadI32(batch.offset + CALL_BATCH.states).add(index));
    const slots = fn.let(frame.loadI32(batch.offset + CALL_BATCH.slots).add(index.mul(batch.stride)));
    const nullOffset = call.type.nullable ? SLOT.isNull : undefined;
    const computed = (): Datum => loadField(fn, slots, { shape: shapeOfType(call.type), offset: 0, nullOffset });
    const isMissing = state.loadByte().ne(BATCH_ROW.done);
    if (!this.nextRow) {
      const result = new DatumVariable(fn);
      fn.rarely(
        isMissing,
        () => result.set(alone()),
        () => result.set(computed()),
      );
      return result.get();
    }
    fn.if(state.loadByte().eq(BATCH_ROW.unseen), () => {
      args.forEach((arg, i) => storeSlot(fn, slots, i * SLOT.bytes, arg));
      fn.storeByte(state, 0, BATCH_ROW.waiting);
      fn.store(frame, batch.offset + CALL_BATCH.hasWaiting, i32(1));
    });
    fn.jumpIf(isMissing, this.nextRow);
    return computed();
  }

  claim(resident: I32, result: I32): void {
    const { nextRow, index, context } = this;
    if (!nextRow) return;
    const { fn } = context;
    fn.if(resident, () => {
      const [state, own] = [fn.let(result.loadI32(ENTRY_RESULT.state)), fn.let(index!.add(ENTRY_RESULT.claimed))];
      fn.jumpIf(state.ne(0).and(state.ne(own)), nextRow);
      fn.store(result, ENTRY_RESULT.state, own);
    });
  }

  private batchOf(call: Call, site: ScalarSite): Batch | undefined {
    if (!this.index) return undefined;
    this.reachable ??= callKeys([...this.steps.flatMap(expressionsOf), ...this.last]);
    if (this.reachable.size === 0) return undefined;
    const key = expressionKey(call);
    if (!this.batches.has(key) && !this.nextRow && this.reachable.has(key) && this.batches.size < MOST.batches) {
      const { shared } = this.context;
      this.batches.set(key, {
        offset: this.context.reserve(CALL_BATCH.bytes),
        stride: SLOT.bytes * Math.max(1, call.args.length),
        site: shared.sites.push({ ...site, kind: 'batch', limits: shared.limits }) - 1,
      });
    }
    return this.batches.get(key);
  }

  private rehearse(rowCount: I32, rows: RowLoop): void {
    const { fn, frame } = this.context;
    for (const { offset, stride } of this.batches.values()) {
      const states = append(fn, frame, FRAME.scratch, rowCount);
      fn.fill(states, BATCH_ROW.unseen, rowCount);
      fn.store(frame, offset + CALL_BATCH.states, states);
      fn.store(frame, offset + CALL_BATCH.slots, append(fn, frame, FRAME.scratch, fn.let(rowCount.mul(stride))));
      fn.store(frame, offset + CALL_BATCH.rowCount, rowCount);
    }
    // Each pass gets every row at least one batch further.
    fn.block((done) =>
      fn.for(i32(0), i32(this.batches.size), 1, () => {
        rows((index) => fn.block((next) => this.rehearseRow(index, next)));
        const anyWaited = fn.variable(i32(0));
        for (const { offset, site } of this.batches.values()) {
          fn.if(frame.loadI32(offset + CALL_BATCH.hasWaiting), () => {
            fn.store(frame, offset + CALL_BATCH.hasWaiting, i32(0));
            fn.call(callHost, i32(site), frame.add(offset), frame, i32(0));
            anyWaited.set(i32(1));
          });
        }
        fn.jumpIf(anyWaited.not(), done);
      }),
    );
  }

  private rehearseRow(index: I32, next: Label): void {
    const { context } = this;
    [this.index, this.nextRow] = [index, next];
    const asks = (expression: Expression): boolean => [...callKeys([expression])].some((key) => this.batches.has(key));
    const count = this.last.some(asks)
      ? Infinity
      : this.steps.findLastIndex((step) => expressionsOf(step).some(asks)) + 1;
    for (const step of this.steps.slice(0, count)) {
      if (step.kind === 'filter') {
        emitTest(context, step.condition, next, next);
        continue;
      }
      for (const { column, expression } of step.assignments) {
        context.bind(column.id, () => emitValue(context, expression, next));
        if (asks(expression)) context.column(column.id);
      }
    }
    for (const expression of this.last.filter(asks)) emitValue(context, expression, next);
  }
}

function expressionsOf(step: RowStep): Expression[] {
  return step.kind === 'filter' ? [step.condition] : step.assignments.map(({ expression }) => expression);
}

/** None where the expressions are too large to be written twice. */
function callKeys(expressions: readonly Expression[]): Set<string> {
  const nodes = [...expressions];
  for (const node of nodes) {
    const children = childrenOf(node);
    if (nodes.length + children.length > MOST.nodes) return new Set();
    nodes.push(...children);
  }
  return new Set(nodes.filter(({ kind }) => kind === 'call').map(expressionKey));
}
