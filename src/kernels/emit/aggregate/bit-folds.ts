import { sameType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64 } from '../../../wasm/operands.js';
import type { AggregateEmitter, AggregateEmitters } from '../aggregate-emitter.js';
import { type Exact, fix, toWide, unlessNull } from '../datum.js';
import { lowBits } from '../exact.js';
import { withAnyRows } from './replay.js';

/** A state starts as zeros, so that of AND holds the bits that some value lacks. */
export const BIT_FOLD_EMITTERS: AggregateEmitters = {
  bit_and: folding('or', (bits) => bits.xor(-1)),
  bit_or: folding('or'),
  bit_xor: folding('xor'),
};

function folding(operation: 'or' | 'xor', flip = (bits: I64): I64 => bits): AggregateEmitter {
  return (call) => {
    if (!sameType(call.type, call.args[0].type)) return undefined;
    return withAnyRows(call, (layout) => {
      const [bitsAt, filledAt] = [layout.reserve(8), layout.reserve(1)];
      const absorb = (fn: FunctionBuilder, row: I32, bits: I64, filled: I32): void => {
        fn.store(row, bitsAt, row.loadI64(bitsAt)[operation](bits));
        fn.storeByte(row, filledAt, filled);
      };
      return {
        update: ({ fn, row }, [value]) =>
          unlessNull(fn, value.isNull, () => absorb(fn, row, flip(toWide(value as Exact).low), i32(1))),
        merge: (fn, target, source) =>
          absorb(fn, target, source.loadI64(bitsAt), target.loadByte(filledAt).or(source.loadByte(filledAt))),
        finish: ({ fn }, row) =>
          fix(fn, { ...lowBits(fn, flip(row.loadI64(bitsAt)), call.type), isNull: row.loadByte(filledAt).not() }),
      };
    });
  };
}
