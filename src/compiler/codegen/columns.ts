import { CODE_BYTES, LAYOUT_WIDTH, layoutOf } from '../../ir/chunk.js';
import type { Column, Expression } from '../../ir/expressions.js';
import type { Encoding } from '../../ir/table.js';
import { isNested } from '../../ir/value-bytes.js';
import { append } from '../../kernels/emit/arena.js';
import { type Datum, decoded, fix } from '../../kernels/emit/datum.js';
import { appendValue } from '../../kernels/emit/output-column.js';
import { DICTIONARY_INPUT, FRAME, INPUT_COLUMN, OUTPUT_COLUMN } from '../../kernels/emit/structs.js';
import { outputBytes } from '../../kernels/emit/vector-layout.js';
import { loadNumber, sliceAt, wordWidth } from '../../kernels/emit/vectors.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { EntryResults } from './entry-results.js';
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
  /** Present if it may carry a dictionary. Emits an expression of the column, computed once for each entry. */
  readonly perEntry?: (row: I32, expression: Expression, compute: () => Datum) => Datum;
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
  const offset = context.reserve((encoding?.carriesDictionary ? DICTIONARY_INPUT : INPUT_COLUMN).bytes);
  const results = encoding?.carriesDictionary ? new EntryResults(offset) : undefined;
  const fields = [INPUT_COLUMN.values, INPUT_COLUMN.offsets, INPUT_COLUMN.validity];
  const addressesIn = ({ frame }: PipelineContext): I32[] =>
    [...fields, ...(results ? [DICTIONARY_INPUT.codes] : [])].map((field) => frame.loadI32(offset + field));
  const own = isOneOfMany
    ? addressesIn(context)
    : context.fn.hoist(() => addressesIn(context).map((address) => context.fn.let(address)));
  const value = (fn: FunctionBuilder, values: I32, offsets: I32, row: I32): Datum => {
    if (layout === 'bytes' || isNested(type)) return sliceAt(type, values, offsets, row);
    const at = values.add(row.mul(LAYOUT_WIDTH[layout]));
    if (!encoding?.dictionary) return loadNumber(fn, at, type, layout, encoding?.range);
    const code = at.loadInteger(wordWidth(layout), layout.startsWith('i')).toI32();
    return { form: 'coded', value: code, dictionary: shared.dictionary(encoding.dictionary) };
  };
  const slotOf = (row: I32): I32 => {
    const [, , validity, codes] = own;
    const slot = codes.select(codeAt(codes, row).add(1), i32(0));
    return readsValidity ? validity.add(row).loadByte().select(slot, i32(0)) : slot;
  };
  return {
    column,
    encoding,
    input: { offset, type, layout, readsValidity, place, perEntry: results?.needs },
    values: own[0],
    validity: own[2],
    read(reader, row) {
      const [values, offsets, validity, codes] = isOneOfMany ? addressesIn(reader) : own;
      const entry = results ? reader.fn.let(codes.select(codeAt(codes, row), row)) : row;
      const datum = value(reader.fn, values, offsets, entry);
      return fix(reader.fn, { ...datum, isNull: readsValidity ? validity.add(row).loadByte().not() : undefined });
    },
    perEntry:
      results && ((row, expression, compute): Datum => results.emit(context, expression, () => slotOf(row), compute)),
  };
}

/** Without codes, it reads harmlessly near the start of memory. */
function codeAt(codes: I32, row: I32): I32 {
  return codes.add(row.mul(CODE_BYTES)).loadInteger(CODE_BYTES, false).toI32();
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
    const offset = context.reserve(outputBytes(type));
    if (datum.isNull) fn.storeByte(append(fn, frame, offset + OUTPUT_COLUMN.validity, 1), 0, datum.isNull.not());
    appendValue(fn, frame, offset, type, datum);
    return { offset, type };
  });
}
