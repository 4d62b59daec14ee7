import { columnRef, type Column, type Expression } from '../../ir/expressions.js';
import { expressionKey } from '../../ir/walk-expression.js';
import { type Datum, reshape, shapeOfType } from '../../kernels/emit/datum.js';
import { loadField, type RowField, RowLayout, storeField } from '../../kernels/emit/fields.js';
import { append } from '../../kernels/emit/arena.js';
import { LANE_STATE } from '../../kernels/emit/structs.js';
import type { Trail } from '../../kernels/emit/warm.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { Pipeline } from '../pipelines/pipeline.js';
import { emitValue } from './expressions.js';
import type { PipelineContext } from './pipeline-context.js';
import type { BreakerPlan } from './program.js';

/** Brings what a row will look up into the cache. */
export interface Warmer {
  /** The keys must not fail. */
  trail(context: PipelineContext, keys: readonly Expression[]): Trail;
}

/** A table of more rows than this no longer fits a core's own cache. */
export const CACHED_ROWS = 20_000;

/** The generated code of a breaker: how pipelines fill it and how they read it. */
export interface BreakerCode {
  /** Present where `consume` looks its keys up in a large table. */
  readonly warmer?: Warmer & { readonly keys: readonly Expression[] };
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

  /** Gives each expression a field, and returns the code that fills those fields in a row. */
  keep(context: PipelineContext, expressions: readonly Expression[]): (row: I32) => void {
    const distinct = new Map(expressions.map((expression) => [expressionKey(expression), expression]));
    const values = [...distinct].map(([key, expression]) => {
      const datum = this.evaluate(context, expression);
      if (!this.fields.has(key)) this.fields.set(key, this.layout.add(datum, datum.isNull !== undefined));
      return { field: this.fields.get(key)!, datum };
    });
    return (row) => values.forEach(({ field, datum }) => storeField(context.fn, row, field, datum, context.state));
  }

  /** The layout must be complete by now. */
  append({ fn, state }: Pick<PipelineContext, 'fn' | 'state'>): I32 {
    return append(fn, state, LANE_STATE.rows, this.layout.bytes);
  }

  fieldOf(expression: Expression): RowField {
    return this.fields.get(expressionKey(expression))!;
  }

  get allFields(): Iterable<RowField> {
    return this.fields.values();
  }

  bind(context: PipelineContext, columns: readonly Column[], row: I32): void {
    for (const column of columns)
      context.bind(column.id, () => loadField(context.fn, row, this.fieldOf(columnRef(column))));
  }
}
