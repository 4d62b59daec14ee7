import type { Expression } from '../../ir/expressions.js';
import { rangeOf } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import { columnsRead, expressionKey } from '../../ir/walk-expression.js';
import { DatumVariable } from '../../kernels/emit/datum-variable.js';
import { commonShape, type Datum, decoded, unlessNull } from '../../kernels/emit/datum.js';
import { deepSize } from '../../kernels/emit/deep-copy.js';
import { loadField, type RowField, storeField } from '../../kernels/emit/fields.js';
import { DICTIONARY_INPUT, ENTRY_RESULT, RESIDENT } from '../../kernels/emit/structs.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { PipelineContext } from './pipeline-context.js';

/** Each takes memory for every entry. */
const MOST_EXPRESSIONS = 8;

interface Results {
  /** The bytes that each entry takes in the tables before this one. */
  readonly before: number;
  readonly stride: number;
  field?: RowField;
}

/**
 * What a pipeline computes from a column that may carry a dictionary, and from nothing else. The first row with an entry
 * computes the result and keeps it, so an entry whose rows are all guarded is never seen, and one that fails is not kept.
 */
export class EntryResults {
  /** What it keeps for each entry. Complete once the pipeline is written. */
  readonly needs = { bytes: 0 };
  private readonly tables = new Map<string, Results>();
  private isComputing = false;

  /** `offset` is that of the column's DICTIONARY_INPUT. */
  constructor(private readonly offset: number) {}

  /** `slot` is 0 for null and where the morsel has no dictionary, and otherwise the row's code plus 1. */
  emit(context: PipelineContext, expression: Expression, slot: () => I32, compute: () => Datum): Datum {
    const table = this.tableOf(context, expression);
    if (!table) return compute();
    const { fn, frame } = context;
    const [resident, slots] = fn.hoist(() =>
      [DICTIONARY_INPUT.resident, DICTIONARY_INPUT.slots].map((field) => fn.let(frame.loadI32(this.offset + field))),
    );
    const first = fn.hoist(() => {
      const own = resident.add(RESIDENT.bytes).add(slots.mul(table.before));
      return fn.let(resident.select(own, frame.add(this.offset + DICTIONARY_INPUT.unknown)));
    });
    const place = fn.let(first.add(slot().mul(table.stride)));
    const result = new DatumVariable(fn);
    const computeAndKeep = (): void => {
      context.batcher?.claim(resident, place);
      const datum = decoded(fn, this.computing(compute));
      const nullOffset = datum.isNull && ENTRY_RESULT.isNull;
      table.field ??= { shape: commonShape(datum, datum), offset: ENTRY_RESULT.value, nullOffset };
      result.set(datum);
      fn.if(resident, () => keep(context, resident, place, table.field!, datum));
    };
    fn.if(place.loadI32(ENTRY_RESULT.state).ne(ENTRY_RESULT.known), computeAndKeep, () =>
      result.set(loadField(fn, place, table.field!)),
    );
    return result.get();
  }

  /** A part of a kept expression is worth keeping too only if it leaves WebAssembly, as others may share it. */
  private tableOf({ shared }: PipelineContext, expression: Expression): Results | undefined {
    if (this.isComputing && (expression.kind !== 'call' || shared.emitters.of(expression.fn))) return undefined;
    const key = expressionKey(expression);
    if (!this.tables.has(key) && this.tables.size < MOST_EXPRESSIONS) {
      const stride = ENTRY_RESULT.value + (rangeOf(expression.type) || isNested(expression.type) ? 16 : 8);
      this.tables.set(key, { before: this.needs.bytes, stride });
      this.needs.bytes += stride;
    }
    return this.tables.get(key);
  }

  private computing(compute: () => Datum): Datum {
    const wasComputing = this.isComputing;
    this.isComputing = true;
    const datum = compute();
    this.isComputing = wasComputing;
    return datum;
  }
}

/** Emits `compute` once for each entry if the expression reads one column, and that may carry a dictionary. */
export function oncePerEntry(context: PipelineContext, expression: Expression, compute: () => Datum): Datum {
  if (context.entries.size === 0) return compute();
  const [id, ...others] = columnsRead(expression);
  const entry = others.length === 0 ? context.entries.get(id) : undefined;
  return entry ? entry(expression, compute) : compute();
}

function keep({ fn }: PipelineContext, resident: I32, place: I32, field: RowField, datum: Datum): void {
  const room = fn.variable(resident.loadI32(RESIDENT.room));
  if (datum.form === 'bytes' || datum.form === 'nested')
    unlessNull(fn, datum.isNull, () => room.set(room.sub(deepSize(fn, datum))));
  fn.if(room.leU(resident.loadI32(RESIDENT.room)), () => {
    fn.store(resident, RESIDENT.room, room);
    storeField(fn, place, field, datum, resident);
    fn.store(place, ENTRY_RESULT.state, i32(ENTRY_RESULT.known));
  });
}
