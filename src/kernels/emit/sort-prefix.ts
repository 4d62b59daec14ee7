import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import { partialWord } from './byte-routines.js';
import { bool, type Bytes, type Datum, type Nested, unlessNull } from './datum.js';
import { canonicalBits } from './hash.js';
import { I64_RANGE } from './ranges.js';
import { elementOf, fieldOf } from './vectors.js';

/** How many parts of a nested key a prefix looks at. */
const LEADING_PARTS = 2;

export interface SortValue {
  readonly datum: Datum;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** An unsigned number of `bits` bits that never orders two values against their true order. */
interface OrderCode {
  readonly bits: number;
  /** Whether equal codes mean equal values. */
  readonly exact: boolean;
  emit(): I64;
}

/**
 * Packs the leading keys into 64 bits whose unsigned order agrees with theirs. For each key that it fully decides,
 * `decided` has the number of leading bits that this key and those before it take. `partialBits` are
 * those that it has of the next key.
 */
export function sortPrefix(
  fn: FunctionBuilder,
  keys: readonly SortValue[],
): { prefix: I64; decided: number[]; partialBits: number } {
  let prefix = i64(0);
  let free = 64;
  const decided: number[] = [];
  for (const { datum, descending, nullsFirst } of keys) {
    if (free === 0) break;
    if (datum.isNull) prefix = prefix.or((nullsFirst ? datum.isNull.not() : datum.isNull).toI64U().shl(--free));
    const { bits, exact, emit } = orderCode(fn, datum);
    const taken = Math.min(bits, free);
    free -= taken;
    if (taken > 0) {
      const code = fn.variable(i64(0));
      unlessNull(fn, datum.isNull, () => code.set(descending ? emit().xor((1n << BigInt(bits)) - 1n) : emit()));
      prefix = prefix.or(code.shrU(bits - taken).shl(free));
    }
    if (!exact || taken < bits) return { prefix: fn.let(prefix), decided, partialBits: taken };
    decided.push(64 - free);
  }
  return { prefix: fn.let(prefix), decided, partialBits: 0 };
}

/** A text's prefix from `depth` on has this many of its bytes, and then how many it has left, up to one more. */
export const TEXT_STEP = 7;

/** For texts that agree, as far as they go, in their first `depth` bytes. */
export function textPrefix(fn: FunctionBuilder, { datum, descending, nullsFirst }: SortValue, depth: I32): I64 {
  const { pointer, length } = datum as Bytes;
  const prefix = fn.variable(i64(nullsFirst ? 0 : -1));
  unlessNull(fn, datum.isNull, () => {
    const skipped = fn.let(length.ltU(depth).select(length, depth));
    const [start, left] = [fn.let(pointer.add(skipped)), fn.let(length.sub(skipped))];
    const goesOn = left.gtU(TEXT_STEP);
    const word = reverseBytes(fn, partialWord(start, fn.let(goesOn.select(i32(TEXT_STEP), left))));
    const code = word.or(goesOn.select(i32(TEXT_STEP + 1), left).toI64U());
    prefix.set(descending ? code.xor(-1) : code);
  });
  return prefix;
}

/** Whether the texts that have this prefix have more bytes than it holds. */
export function textGoesOn(prefix: I64, descending: boolean): I32 {
  return (descending ? prefix.xor(-1) : prefix).and(255).eq(TEXT_STEP + 1);
}

function orderCode(fn: FunctionBuilder, datum: Datum): OrderCode {
  const bitsFor = (max: bigint | number): number => (max > 0 ? max.toString(2).length : 0);
  switch (datum.form) {
    case 'bool':
      return { bits: 1, exact: true, emit: () => datum.value.toI64U() };
    case 'coded':
      return { bits: bitsFor(datum.dictionary.strings.length - 1), exact: true, emit: () => datum.value.toI64U() };
    case 'int':
      return {
        bits: bitsFor(datum.range.max - datum.range.min),
        exact: true,
        emit: () => datum.value.sub(datum.range.min),
      };
    case 'wide': {
      const { low, high } = datum;
      const saturated = high.eq(low.shr(63)).select(low, high.shr(63).xor(I64_RANGE.max));
      return { bits: 64, exact: false, emit: () => saturated.xor(I64_RANGE.min) };
    }
    case 'float': {
      const bits = canonicalBits(datum.value);
      return { bits: 64, exact: true, emit: () => bits.xor(bits.shr(63).or(I64_RANGE.min)) };
    }
    case 'bytes': {
      const { pointer, length } = datum;
      const emit = (): I64 => reverseBytes(fn, length.geU(8).select(pointer.loadI64(), partialWord(pointer, length)));
      return { bits: 64, exact: false, emit };
    }
    case 'nested': {
      const emit = (): I64 =>
        sortPrefix(
          fn,
          leadingParts(fn, datum).map((part) => ({ datum: part, descending: false, nullsFirst: false })),
        ).prefix;
      return { bits: 64, exact: false, emit };
    }
  }
}

/** Before each element comes whether there is one, so that a list sorts before those that it begins. */
function leadingParts(fn: FunctionBuilder, value: Nested): Datum[] {
  const { type } = value;
  if (type.kind === 'struct') return type.fields.slice(0, LEADING_PARTS).map((_, i) => fieldOf(fn, value, i));
  return Array.from({ length: LEADING_PARTS }, (_, i) => {
    const exists = fn.let(value.length.gtU(i));
    const element = elementOf(fn, value, exists.select(i32(i), i32(0)));
    return [bool(exists), { ...element, isNull: element.isNull!.or(exists.not()) }];
  }).flat();
}

function reverseBytes(fn: FunctionBuilder, word: I64): I64 {
  const swap = (value: I64, width: number, mask: bigint): I64 =>
    fn.let(value.and(mask).shl(width).or(value.shrU(width).and(mask)));
  return swap(swap(swap(fn.let(word), 8, 0x00ff00ff00ff00ffn), 16, 0x0000ffff0000ffffn), 32, 0xffffffffn);
}
