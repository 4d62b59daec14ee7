import { columnRef } from '../../ir/expressions.js';
import { contains, type Range } from '../../ir/types.js';
import { equal, notDistinct } from '../../kernels/emit/compare.js';
import { anyOf, type Datum, decoded, type Exact, toWide, withoutNull, zeroIfNull } from '../../kernels/emit/datum.js';
import { loadField } from '../../kernels/emit/fields.js';
import { hashKeys } from '../../kernels/emit/hash.js';
import {
  denseHead,
  hashSlot,
  holdsDenseKey,
  indexDense,
  indexHashed,
  type JoinIndex,
  loadJoinIndex,
  markDenseKeys,
  mayHoldHash,
  nextRow,
  packDense,
  rankDenseKeys,
} from '../../kernels/emit/join-index.js';
import { type Hop, rowHops } from '../../kernels/emit/prefetch.js';
import { sizeOf } from '../../kernels/emit/ranges.js';
import { JOIN_ROW, JOIN_TABLE, UNMATCHABLE } from '../../kernels/emit/structs.js';
import type { FunctionBuilder, Label } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { JoinBreaker } from '../pipelines/pipeline.js';
import { type BreakerCode, CACHED_ROWS, RowStore, type Prefetcher } from './breaker-code.js';
import { emitValue } from './expressions.js';
import { bindRow } from './outline.js';
import type { ModuleContext, PipelineContext } from './pipeline-context.js';
import type { JoinPlan } from './program.js';

const MOST_DENSE_KEYS = 2 ** 28;
/** Finding a dense key's row twice costs more than a miss in the nearest caches. */
const CACHED_DENSE_BYTES = 2 ** 20;

/** The search for one probe row's keys. */
export interface Lookup {
  /** The first row of the chain that may hold them, or 0. */
  readonly head: I32;
  /** Jumps to `differs` unless the row has the keys. */
  compare(row: I32, differs: Label): void;
}

/** The build side of a hash join. Without keys, all rows share one chain, which makes a nested loop. */
export class JoinCode implements BreakerCode {
  readonly table: number;
  private readonly rows: RowStore;
  /** The values of the one integer key, where they are few enough for a bit each. */
  private dense: Range | undefined;

  constructor(
    private readonly breaker: JoinBreaker,
    private readonly shared: ModuleContext,
  ) {
    this.table = shared.data.reserve(JOIN_TABLE.bytes);
    this.rows = new RowStore(JOIN_ROW.matched + Number(breaker.flagsMatches), breaker.pipelines);
  }

  get stride(): number {
    return this.rows.layout.bytes;
  }

  /** Whether passing the filter proves that the keys are present. */
  get filterIsExact(): boolean {
    return this.dense !== undefined;
  }

  consume(context: PipelineContext): void {
    const { fn } = context;
    const { keys: definitions, columns, flagsMatches } = this.breaker;
    const keys = definitions.map(({ expression }) => this.rows.evaluate(context, expression));
    this.dense = this.denseRange(keys);
    const unmatchable = this.unmatchable(keys);
    if (definitions[0]?.nulls === 'unknown' && keys[0].isNull) {
      fn.if(keys[0].isNull, () => fn.store(i32(this.table), JOIN_TABLE.hasNullKey, i32(1)));
    }
    if (definitions[0]?.nulls === 'unknown') {
      fn.if(i32(this.table).loadI32(JOIN_TABLE.hasRows).not(), () =>
        fn.store(i32(this.table), JOIN_TABLE.hasRows, i32(1)),
      );
    }
    fn.block((done) => {
      if (unmatchable && !flagsMatches) fn.jumpIf(unmatchable, done);
      const keptKeys = this.dense ? [] : definitions.map(({ expression }) => expression);
      const fill = this.rows.keep(context, keptKeys, columns);
      const row = this.rows.append(context);
      fill(row);
      if (flagsMatches) fn.storeByte(row, JOIN_ROW.matched, 0);
      fn.store(row, JOIN_ROW.next, i32(UNMATCHABLE));
      if (unmatchable && flagsMatches) fn.jumpIf(unmatchable, done);
      fn.store(row, JOIN_ROW.next, i32(0));
      fn.store(
        row,
        JOIN_ROW.hash,
        this.dense
          ? toWide(keys[0] as Exact)
              .low.sub(this.dense.min)
              .toI32()
          : this.hash(fn, keys),
      );
    });
  }

  finish(): JoinPlan {
    const { dense, table } = this;
    for (const pass of dense ? [markDenseKeys, rankDenseKeys, indexDense, packDense] : [indexHashed])
      this.shared.module.include(pass);
    return {
      kind: 'hash_join',
      rowBytes: this.stride,
      table,
      denseKeys: dense && Number(sizeOf(dense)),
      keysOnly: this.breaker.keysOnly,
      flagsMatches: this.breaker.flagsMatches,
    };
  }

  open(context: PipelineContext, row: I32): void {
    this.rows.bind(context, this.breaker.columns, row);
  }

  /** Like `open`, for a row that is 0 where nothing matched. */
  openPadded(context: PipelineContext, row: I32): void {
    bindRow(context, this.breaker.columns, row, ({ fn }, column, at) => {
      const datum = loadField(fn, at, this.rows.fieldOf(columnRef(column)));
      return { ...datum, isNull: fn.let(anyOf([at.isZero(), datum.isNull?.ne(0)])!) };
    });
  }

  next({ fn }: PipelineContext, row: I32): I32 {
    return nextRow(
      fn.hoist(() => loadJoinIndex(fn, i32(this.table))),
      row,
    );
  }

  /** For a probe, where the table is large. */
  get probePrefetcher(): Prefetcher | undefined {
    const { estimatedRows, keysOnly } = this.breaker;
    const isCached = this.dense
      ? keysOnly || estimatedRows * (this.stride - JOIN_ROW.matched) <= CACHED_DENSE_BYTES
      : estimatedRows <= CACHED_ROWS;
    if (isCached) return undefined;
    return {
      trail: (context, expressions) => {
        const { fn } = context;
        const keys = expressions.map((key) => emitValue(context, key));
        if (this.dense) {
          const { passes, head } = this.filter(context, keys);
          return { first: passes.select(head(), i32(0)), hops: rowHops(this.stride, []) };
        }
        const index = fn.hoist(() => loadJoinIndex(fn, i32(this.table)));
        const fields = this.breaker.keys.map(({ expression }) => this.rows.fieldOf(expression));
        const toSlot: Hop = (hash) => hashSlot(index, hash.and(i32(0).sub(mayHoldHash(fn, index, hash))));
        return {
          first: this.hash(fn, keys.map(safeUnderNull)),
          hops: [toSlot, (slot) => slot.loadI32(), ...rowHops(this.stride, fields)],
        };
      },
    };
  }

  /** What `lookUp` finds out from the filter, without a branch. */
  mayHold(context: PipelineContext, keys: readonly Datum[]): I32 {
    return this.filter(context, keys).passes;
  }

  private filter({ fn }: PipelineContext, keys: readonly Datum[]): { passes: I32; head(): I32 } {
    const index: JoinIndex = fn.hoist(() => loadJoinIndex(fn, i32(this.table)));
    const matchable = this.unmatchable(keys)?.not() ?? i32(1);
    if (!this.dense) {
      const hash = this.hash(fn, keys.map(safeUnderNull));
      return { passes: mayHoldHash(fn, index, hash).and(matchable), head: () => hashSlot(index, hash).loadI32() };
    }
    const { low, range } = toWide(keys[0] as Exact);
    const distance = fn.let(low.sub(this.dense.min));
    // Under a null, the value may lie outside its range.
    const inRange = contains(this.dense, range) && !keys[0].isNull ? i32(1) : fn.let(distance.ltU(sizeOf(this.dense)));
    const key = fn.let(distance.toI32().and(i32(0).sub(inRange)));
    return {
      passes: holdsDenseKey(index, key).and(inRange).and(matchable),
      head: () => denseHead(fn, index, key, this.stride),
    };
  }

  /** Jumps to `absent` where the filter rules the keys out. */
  lookUp({ fn }: PipelineContext, keys: readonly Datum[], absent: Label): Lookup {
    const index: JoinIndex = fn.hoist(() => loadJoinIndex(fn, i32(this.table)));
    const unmatchable = this.unmatchable(keys);
    if (unmatchable) fn.jumpIf(unmatchable, absent);
    if (this.dense) {
      const key = this.denseKey(fn, keys[0], this.dense, absent);
      fn.jumpIf(holdsDenseKey(index, key).not(), absent);
      // A table of keys alone has no ranks.
      const head = this.breaker.keysOnly ? i32(0) : denseHead(fn, index, key, this.stride);
      return { head, compare: () => undefined };
    }
    const hash = this.hash(fn, keys);
    fn.jumpIf(mayHoldHash(fn, index, hash).not(), absent);
    const compare = (row: I32, differs: Label): void => {
      if (keys.length > 0) fn.jumpIf(row.loadI32(JOIN_ROW.hash).ne(hash), differs);
      for (const [i, { expression, nulls }] of this.breaker.keys.entries()) {
        const held = loadField(fn, row, this.rows.fieldOf(expression));
        const same = nulls === 'match' ? notDistinct(fn, keys[i], held) : equal(fn, keys[i], held, 'ieee');
        fn.jumpIf(same.not(), differs);
      }
    };
    return { head: hashSlot(index, hash).loadI32(), compare };
  }

  /** A bitmap is worth its upkeep while it has no more words than there are rows to build and probe with. */
  private denseRange([key, ...others]: readonly Datum[]): Range | undefined {
    const { keys, estimatedRows, estimatedProbes } = this.breaker;
    if (key?.form !== 'int' || others.length > 0 || (keys[0].nulls === 'match' && key.isNull)) return undefined;
    const affordable = 64 * (1024 + estimatedRows + estimatedProbes / 8);
    return sizeOf(key.range) <= Math.min(affordable, MOST_DENSE_KEYS) ? key.range : undefined;
  }

  private denseKey(fn: FunctionBuilder, key: Datum, dense: Range, absent: Label): I32 {
    const { low, high, range } = toWide(key as Exact);
    if (key.form === 'wide') fn.jumpIf(high.ne(low.shr(63)), absent);
    const distance = fn.let(low.sub(dense.min));
    if (range.min < dense.min || range.max > dense.max) fn.jumpIf(distance.geU(sizeOf(dense)), absent);
    return fn.let(distance.toI32());
  }

  /** True where a key is a null or a NaN that equals nothing. */
  private unmatchable(keys: readonly Datum[]): I32 | undefined {
    const strict = keys.filter((_, i) => this.dense || this.breaker.keys[i].nulls !== 'match');
    return anyOf(strict.flatMap((key) => [key.isNull, key.form === 'float' ? key.value.ne(key.value) : undefined]));
  }

  /** The two sides may have different dictionaries, so text is hashed by its bytes. */
  private hash(fn: FunctionBuilder, keys: readonly Datum[]): I32 {
    return hashKeys(
      fn,
      keys.map((key, i) => decoded(fn, this.breaker.keys[i].nulls === 'match' ? key : withoutNull(key))),
    );
  }
}

/** For code that reads a key without first asking whether it is null. */
function safeUnderNull(key: Datum): Datum {
  const { isNull } = key;
  if (key.form === 'coded') return { ...key, value: zeroIfNull(key.value, isNull) };
  if (key.form === 'nested')
    return { ...key, vectors: zeroIfNull(key.vectors, isNull), length: zeroIfNull(key.length, isNull) };
  return key.form === 'bytes'
    ? { ...key, pointer: zeroIfNull(key.pointer, isNull), length: zeroIfNull(key.length, isNull) }
    : key;
}
