import { columnRef, type Column, type Expression } from '../../ir/expressions.js';
import { expressionKey } from '../../ir/walk-expression.js';
import { append } from '../../kernels/emit/arena.js';
import { type Datum, reshape, shapeOfType } from '../../kernels/emit/datum.js';
import { loadField, type RowField, RowLayout, storeField } from '../../kernels/emit/fields.js';
import type { Trail } from '../../kernels/emit/prefetch.js';
import { LANE_STATE } from '../../kernels/emit/structs.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../wasm/operands.js';
import type { Pipeline } from '../pipelines/pipeline.js';
import { emitValue } from './expressions.js';
import { bindRow, frameVariable, inParts, newPart, outline, type Part } from './outline.js';
import type { PipelineContext } from './pipeline-context.js';
import type { BreakerPlan } from './program.js';

/** Brings what a row will look up into the cache. */
export interface Prefetcher {
  /** The keys must not fail. */
  trail(context: PipelineContext, keys: readonly Expression[]): Trail;
}

/** A table of more rows than this no longer fits a core's own cache. */
export const CACHED_ROWS = 20_000;

/** The fields of a wider row are filled by outlined parts. */
const MOST_INLINE_COLUMNS = 512;
/** Beyond this, one call into the host clears a row. */
const MOST_BYTES_CLEARED_INLINE = 4096;

/** The generated code of a breaker: how pipelines fill it and how they read it. */
export interface BreakerCode {
  /** Present where `consume` looks its keys up in a large table. */
  readonly prefetcher?: Prefetcher & { readonly keys: readonly Expression[] };
  /** Takes in the current row. The first call settles the layout of the state. */
  consume(context: PipelineContext): void;
  /** Called once, after every `consume`. */
  finish(): BreakerPlan['state'];
  /** The distance between two positions of the finished state. */
  readonly stride: number;
  /** Comes before `open` in a loop over positions up to `end`. */
  lookAhead?(context: PipelineContext, position: I32, end: I32): void;
  /** Makes the columns at one position readable. */
  open(context: PipelineContext, position: I32, skipIf: (condition: I32) => void): void;
}

/** A breaker's rows, with one field for each distinct expression that it keeps. */
export class RowStore {
  readonly layout: RowLayout;
  private readonly fields = new Map<string, RowField>();
  private readonly hasSeveralFeeders: boolean;
  /** Those that may still add to the layout. */
  private readonly parts: Part<void>[] = [];

  constructor(headerBytes: number, pipelines: readonly Pipeline[]) {
    this.layout = new RowLayout(headerBytes);
    this.hasSeveralFeeders = pipelines.filter(({ closed }) => !closed).length > 1;
  }

  /** Evaluates an input. What one of several pipelines knows of a value says nothing of the others', so it is dropped. */
  evaluate(context: PipelineContext, expression: Expression): Datum {
    const datum = emitValue(context, expression);
    if (!this.hasSeveralFeeders) return datum;
    return { ...reshape(context.fn, datum, shapeOfType(expression.type)), isNull: datum.isNull ?? i32(0) };
  }

  /** Gives each key and column a field, and returns the code that fills those fields in a row. */
  keep(context: PipelineContext, keys: readonly Expression[], columns: readonly Column[] = []): (row: I32) => void {
    if (columns.length <= MOST_INLINE_COLUMNS) return this.keepHere(context, [...keys, ...columns.map(columnRef)]);
    const fillKeys = this.keepHere(context, keys);
    const kept = new Set(keys.map(expressionKey));
    const fillColumns = this.fillInParts(context, columns, (inner, some, row) => {
      const others = some.map(columnRef).filter((column) => !kept.has(expressionKey(column)));
      this.keepHere(inner, others)(row);
    });
    return (row) => [fillKeys, fillColumns].forEach((fill) => fill(row));
  }

  /** Returns the code that has parts lay out and fill a row's fields, each for some of the items. */
  fillInParts<T>(
    context: PipelineContext,
    items: readonly T[],
    fill: (inner: PipelineContext, some: readonly T[], row: I32) => void,
  ): (row: I32) => void {
    const passed = frameVariable(context, 'i32');
    const parts = inParts(items).map((some) => newPart(context, (inner) => fill(inner, some, passed.get(inner))));
    for (const part of parts) this.parts.push(part);
    return (row) => {
      passed.set(context, row);
      for (const part of parts) part.call();
    };
  }

  /** Completes the layout. */
  settle(): void {
    for (const part of this.parts.splice(0)) part.result();
  }

  /** No field may be added afterwards. */
  append(context: PipelineContext, { cleared = false } = {}): I32 {
    const appendIn = ({ fn, state }: PipelineContext): I32 => {
      const row = append(fn, state, LANE_STATE.rows, this.layout.bytes);
      if (cleared) clear(fn, row, this.layout.bytes);
      return row;
    };
    if (this.parts.length === 0) return appendIn(context);
    // The row's size is known only once those parts are written, and so it takes a later part.
    const row = frameVariable(context, 'i32');
    outline(context, (inner) => {
      this.settle();
      row.set(inner, appendIn(inner));
    });
    return row.get(context);
  }

  fieldOf(expression: Expression): RowField {
    return this.fields.get(expressionKey(expression))!;
  }

  get allFields(): Iterable<RowField> {
    return this.fields.values();
  }

  bind(context: PipelineContext, columns: readonly Column[], row: I32): void {
    bindRow(context, columns, row, ({ fn }, column, at) => loadField(fn, at, this.fieldOf(columnRef(column))));
  }

  private keepHere(context: PipelineContext, expressions: readonly Expression[]): (row: I32) => void {
    const distinct = new Map(expressions.map((expression) => [expressionKey(expression), expression]));
    const values = [...distinct].map(([key, expression]) => {
      const datum = this.evaluate(context, expression);
      if (!this.fields.has(key)) this.fields.set(key, this.layout.add(datum, datum.isNull !== undefined));
      return { field: this.fields.get(key)!, datum };
    });
    return (row) => values.forEach(({ field, datum }) => storeField(context.fn, row, field, datum, context.state));
  }
}

function clear(fn: FunctionBuilder, row: I32, bytes: number): void {
  if (bytes > MOST_BYTES_CLEARED_INLINE) return fn.fill(row, 0, i32(bytes));
  for (let at = 0; at < bytes; at += 8) fn.store(row, at, i64(0));
}
