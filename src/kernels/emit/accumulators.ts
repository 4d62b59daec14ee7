import { powerOfTen, type Range } from '../../ir/types.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, type I64, i32, i64 } from '../../wasm/operands.js';
import { append } from './arena.js';
import { less } from './compare.js';
import {
  type Bytes,
  type Nested,
  type Datum,
  type Exact,
  exactConstant,
  exactShape,
  type Float,
  float,
  fix,
  int,
  reshape,
  type Shape,
  toWide,
  type Wide,
} from './datum.js';
import { deepCopy, deepSize } from './deep-copy.js';
import { loadField, type RowField, type RowLayout, storeField } from './fields.js';
import { clamp, I64_RANGE, rangeOfProduct } from './ranges.js';
import { LANE_STATE } from './structs.js';

/** The group's row, and what an update may need around it. */
export interface UpdateSite {
  readonly fn: FunctionBuilder;
  readonly row: I32;
  /** The lane's state, whose heap holds strings and lists. */
  readonly state: I32;
  /** The input row's position in the pipeline's order. */
  sequence(): I64;
}

/** Running state in a group's row. All zero bytes mean that it has seen nothing. */
export interface FusedAccumulator {
  /** Takes in a value that is not null. */
  update(site: UpdateSite, value: Datum): void;
  merge(fn: FunctionBuilder, target: I32, source: I32): void;
  /** Calls `overflowIf` where the result may not be representable. */
  read(fn: FunctionBuilder, row: I32, overflowIf: (condition: I32) => void): Datum;
}

const COUNTS: Range = { min: 0n, max: I64_RANGE.max };
const TOTALS: Range = { min: 1n - powerOfTen(38), max: powerOfTen(38) - 1n };

export function counter(layout: RowLayout): FusedAccumulator {
  const at = layout.reserve(8);
  return {
    update: ({ fn, row }) => fn.store(row, at, row.loadI64(at).add(1)),
    merge: (fn, target, source) => fn.store(target, at, target.loadI64(at).add(source.loadI64(at))),
    read: (fn, row) => int(fn.let(row.loadI64(at)), COUNTS),
  };
}

export function floatTotal(layout: RowLayout): FusedAccumulator {
  const at = layout.reserve(8);
  return {
    update: ({ fn, row }, value) => fn.store(row, at, row.loadF64(at).add((value as Float).value)),
    merge: (fn, target, source) => fn.store(target, at, target.loadF64(at).add(source.loadF64(at))),
    read: (fn, row) => float(fn.let(row.loadF64(at))),
  };
}

/** A sum that is one word wider than its values, so it cannot overflow on the way whatever the order of rows. */
export function exactTotal(
  layout: RowLayout,
  { form, range }: Extract<Shape, { range: Range }>,
): FusedAccumulator & { wordsIn(row: I32): I64[] } {
  const wordCount = form === 'int' ? 2 : 3;
  const at = layout.reserve(8 * wordCount);
  const wordsIn = (row: I32): I64[] => Array.from({ length: wordCount }, (_, i) => row.loadI64(at + 8 * i));
  const addWords = (fn: FunctionBuilder, row: I32, words: readonly I64[]): void => {
    let carry = i64(0);
    for (const [i, old] of wordsIn(row).entries()) {
      const addend = fn.let(words[i]);
      const partial = fn.let(old.add(addend));
      const sum = fn.let(partial.add(carry));
      fn.store(row, at + 8 * i, sum);
      carry = partial.ltU(addend).or(sum.ltU(partial)).toI64U();
    }
  };
  return {
    wordsIn,
    update({ fn, row }, value) {
      const { low, high } = toWide(value as Exact);
      // The upper words rarely change, so a branch around them is well predicted.
      const sum = fn.let(row.loadI64(at).add(low));
      const carry = sum.ltU(low);
      const changes = form === 'int' && range.min >= 0n ? carry : carry.toI64U().add(high).ne(0);
      fn.rarely(
        changes,
        () => addWords(fn, row, [low, high, high.shr(63)]),
        () => fn.store(row, at, sum),
      );
    },
    merge: (fn, target, source) => addWords(fn, target, wordsIn(source)),
    read(fn, row, overflowIf) {
      const [low, high, top] = wordsIn(row);
      const total: Wide = fix(fn, { form: 'wide', low, high, range: clamp(rangeOfProduct(range, COUNTS), TOTALS) });
      if (top) {
        overflowIf(top.ne(total.high.shr(63)));
        overflowIf(
          less(fn, total, exactConstant(TOTALS.min), 'total').or(less(fn, exactConstant(TOTALS.max), total, 'total')),
        );
      }
      return reshape(fn, total, exactShape(total.range));
    },
  };
}

/** Keeps one of the values: the least, the greatest, or the first or last in the pipeline's order. */
export function chooser(layout: RowLayout, shape: Shape, which: 'min' | 'max' | 'first' | 'last'): FusedAccumulator {
  const field = layout.add(shape, false);
  const filledAt = layout.reserve(1);
  const sequenceAt = which === 'first' || which === 'last' ? layout.reserve(8) : undefined;
  const capacityAt = shape.form === 'bytes' || shape.form === 'nested' ? layout.reserve(4) : undefined;
  const offer = (fn: FunctionBuilder, row: I32, value: Datum, sequence: () => I64, keep: () => Datum): void => {
    const better = fn.variable(row.loadByte(filledAt).not());
    fn.if(better.not(), () => {
      const held = sequenceAt === undefined ? loadField(fn, row, field) : int(row.loadI64(sequenceAt), COUNTS);
      const offered = sequenceAt === undefined ? value : int(sequence(), COUNTS);
      better.set(
        which === 'min' || which === 'first' ? less(fn, offered, held, 'total') : less(fn, held, offered, 'total'),
      );
    });
    fn.if(better, () => {
      storeField(fn, row, field, keep());
      fn.storeByte(row, filledAt, 1);
      if (sequenceAt !== undefined) fn.store(row, sequenceAt, sequence());
    });
  };
  return {
    update(site, offered) {
      const value = reshape(site.fn, offered, shape);
      const keep = (): Datum =>
        capacityAt === undefined ? value : copyOver(site, value as Bytes | Nested, field, capacityAt);
      offer(site.fn, site.row, value, site.sequence, keep);
    },
    merge: (fn, target, source) =>
      fn.if(source.loadByte(filledAt), () => {
        const value = loadField(fn, source, field);
        offer(
          fn,
          target,
          value,
          () => source.loadI64(sequenceAt),
          () => value,
        );
      }),
    read: (fn, row) => ({ ...loadField(fn, row, field), isNull: fn.let(row.loadByte(filledAt).eq(i32(0))) }),
  };
}

/** Copies a value over a field's earlier one if there is room, so memory stays bounded when every row brings another. */
export function copyOver(
  { fn, row, state }: UpdateSite,
  value: Bytes | Nested,
  field: RowField,
  capacityAt: number,
): Datum {
  // Other rows' values follow the space, and a copy may overrun from any position in a nested value.
  const length = deepSize(fn, value).add(value.form === 'nested' ? 15 : 0);
  fn.if(length.gtU(row.loadI32(capacityAt)), () => {
    const capacity = fn.let(length.add(length.shrU(1)).add(15).and(~15));
    fn.store(row, field.offset, append(fn, state, LANE_STATE.heap, capacity));
    fn.store(row, capacityAt, capacity);
  });
  return deepCopy(fn, value, row.loadI32(field.offset));
}
