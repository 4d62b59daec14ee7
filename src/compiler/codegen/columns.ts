import { type Layout, LAYOUT_WIDTH, layoutOf } from '../../ir/chunk.js';
import type { Column } from '../../ir/expressions.js';
import type { Encoding } from '../../ir/table.js';
import { rangeOf } from '../../ir/types.js';
import { append, appendBytes } from '../../kernels/emit/arena.js';
import {
  bool,
  bytes,
  type Datum,
  decoded,
  exactShape,
  fix,
  float,
  int,
  reshape,
  toWide,
  unlessNull,
} from '../../kernels/emit/datum.js';
import { FRAME, INPUT_COLUMN, OUTPUT_COLUMN } from '../../kernels/emit/structs.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32, i64, type IntegerWidth } from '../../wasm/operands.js';
import { inParts, isLong, outline } from './outline.js';
import type { PipelineContext } from './pipeline-context.js';
import type { InputColumn, OutputColumn } from './program.js';

/** A column of the morsel in the frame. */
export interface ColumnReader {
  readonly column: Column;
  readonly encoding?: Encoding;
  readonly input: InputColumn;
  readonly values: I32;
  readonly validity: I32;
  read(reader: PipelineContext, row: I32): Datum;
}

/** One of many columns keeps no addresses in locals, so that any part can read it. */
export function columnReader(
  context: PipelineContext,
  column: Column,
  encoding: Encoding | undefined,
  place: string,
  isOneOfMany: boolean,
): ColumnReader {
  const { shared } = context;
  const { type } = column;
  const layout = encoding?.layout ?? layoutOf(type);
  const readsValidity = type.nullable && (encoding?.hasNulls ?? true);
  const offset = context.reserve(INPUT_COLUMN.bytes);
  const addressesIn = ({ frame }: PipelineContext): I32[] =>
    [INPUT_COLUMN.values, INPUT_COLUMN.offsets, INPUT_COLUMN.validity].map((field) => frame.loadI32(offset + field));
  const own = isOneOfMany
    ? addressesIn(context)
    : context.fn.hoist(() => addressesIn(context).map((address) => context.fn.let(address)));
  const value = (fn: FunctionBuilder, values: I32, offsets: I32, row: I32): Datum => {
    const at = (layout === 'bytes' ? offsets : values).add(row.mul(LAYOUT_WIDTH[layout]));
    if (layout === 'bytes') return bytes(values.add(at.loadI32()), at.loadI32(4).sub(at.loadI32()));
    if (layout === 'f32' || layout === 'f64') return float(layout === 'f32' ? at.loadF32() : at.loadF64());
    if (type.kind === 'bool') return bool(at.loadByte());
    const low = at.loadInteger(wordWidth(layout), layout.startsWith('i'));
    if (encoding?.dictionary)
      return { form: 'coded', value: low.toI32(), dictionary: shared.dictionary(encoding.dictionary) };
    const range = encoding?.range ?? rangeOf(type)!;
    if (layout !== 'i128' && layout !== 'u64') return reshape(fn, int(low, range), exactShape(range));
    return reshape(
      fn,
      { form: 'wide', low, high: layout === 'u64' ? i64(0) : at.loadI64(8), range },
      exactShape(range),
    );
  };
  return {
    column,
    encoding,
    input: { offset, layout, readsValidity, place },
    values: own[0],
    validity: own[2],
    read(reader, row) {
      const [values, offsets, validity] = isOneOfMany ? addressesIn(reader) : own;
      const datum = value(reader.fn, values, offsets, row);
      return fix(reader.fn, { ...datum, isNull: readsValidity ? validity.add(row).loadByte().not() : undefined });
    },
  };
}

/**
 * Appends the current row to the output columns in the frame. Its sequence number counts the rows. The list that it gives
 * is complete once the postponed parts are written.
 */
export function emitOutputRow(context: PipelineContext, columns: readonly Column[]): OutputColumn[] {
  const { fn, frame } = context;
  fn.store(frame, FRAME.sequence, frame.loadI64(FRAME.sequence).add(1));
  if (!isLong(columns)) return emitOutputs(context, columns);
  const outputs: OutputColumn[] = [];
  for (const part of inParts(columns)) outline(context, (inner) => outputs.push(...emitOutputs(inner, part)));
  return outputs;
}

function emitOutputs(context: PipelineContext, columns: readonly Column[]): OutputColumn[] {
  const { fn, frame } = context;
  return columns.map(({ id, type }) => {
    const datum = decoded(fn, context.column(id));
    const layout = layoutOf(type);
    const offset = context.reserve(OUTPUT_COLUMN.bytes);
    if (datum.isNull) fn.storeByte(append(fn, frame, offset + OUTPUT_COLUMN.validity, 1), 0, datum.isNull.not());
    if (datum.form === 'bytes') {
      const length = frame.loadI32(offset + OUTPUT_COLUMN.length);
      unlessNull(fn, datum.isNull, () => {
        appendBytes(fn, frame, offset + OUTPUT_COLUMN.values, datum);
        fn.store(frame, offset + OUTPUT_COLUMN.length, length.add(datum.length));
      });
      fn.store(append(fn, frame, offset + OUTPUT_COLUMN.offsets, 4), 0, length);
    } else {
      const target = append(fn, frame, offset + OUTPUT_COLUMN.values, LAYOUT_WIDTH[layout]);
      // What lies under a null could be left over from another query.
      const clear = (): void => storeNumber(context, target, layout, int(i64(0), { min: 0n, max: 0n }));
      if (datum.isNull) fn.if(datum.isNull, clear, () => storeNumber(context, target, layout, datum));
      else storeNumber(context, target, layout, datum);
    }
    return { offset, layout, writesValidity: datum.isNull !== undefined };
  });
}

function storeNumber({ fn }: PipelineContext, target: I32, layout: Layout, datum: Datum): void {
  if (datum.form === 'float')
    return layout === 'f32' ? fn.storeF32(target, 0, datum.value) : fn.store(target, 0, datum.value);
  if (datum.form !== 'int' && datum.form !== 'wide')
    return fn.storeByte(target, 0, datum.form === 'bool' ? datum.value : i32(0));
  const { low, high } = toWide(datum);
  fn.storeInteger(target, 0, low, wordWidth(layout));
  if (layout === 'i128') fn.store(target, 8, high);
}

function wordWidth(layout: Layout): IntegerWidth {
  return Math.min(8, LAYOUT_WIDTH[layout]) as IntegerWidth;
}
