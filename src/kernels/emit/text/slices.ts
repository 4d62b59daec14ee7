import type { Signature } from '../../../ir/functions.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, type I64, i64 } from '../../../wasm/operands.js';
import { type Bytes, type Datum, type Int, int } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { fit } from '../exact.js';
import { I64_RANGE } from '../ranges.js';
import { countCodePoints, lastCodePoints, skipCodePoints } from './text-routines.js';
import { between, endOf, lengthResult, LENGTHS, notNegative, saturated } from './text.js';

/** From here on, a saturated count still reaches the end of any text. */
const LEAST_START = -(1n << 62n);

export const SLICE_EMITTERS: Emitters = {
  char_length: ({ fn }, [text]) => lengthResult(lengthOf(fn, text as Bytes)),
  octet_length: (_, [text]) => lengthResult((text as Bytes).length),
  bit_length: (_, [text]) => int((text as Bytes).length.toI64U().mul(8), { min: 0n, max: 8n * LENGTHS.max }),
  left: ({ fn }, [text, count]) =>
    between((text as Bytes).pointer, cut(fn, text as Bytes, count, afterFirst, beforeLast)),
  right: ({ fn }, [text, count]) =>
    between(cut(fn, text as Bytes, count, beforeLast, afterFirst), endOf(text as Bytes)),
  substring,
};

/** In code points. */
export function lengthOf(fn: FunctionBuilder, { pointer, length }: Bytes): I32 {
  return fn.call(countCodePoints, pointer, length)[0];
}

/** The address after the first `count` code points. */
export function afterFirst(fn: FunctionBuilder, text: Bytes, count: I64): I32 {
  return fn.call(skipCodePoints, text.pointer, endOf(text), count)[0];
}

function beforeLast(fn: FunctionBuilder, text: Bytes, count: I64): I32 {
  return fn.call(lastCodePoints, text.pointer, endOf(text), count)[0];
}

type Cut = typeof afterFirst;

/** A negative count goes from the other end. */
function cut(fn: FunctionBuilder, text: Bytes, count: Datum, usual: Cut, opposite: Cut): I32 {
  const { value, range } = saturated(fn, count);
  if (range.min >= 0n) return usual(fn, text, value);
  const address = fn.declare('i32');
  fn.if(
    value.lt(0),
    () => address.set(opposite(fn, text, i64(0).sub(value))),
    () => address.set(usual(fn, text, value)),
  );
  return address;
}

function substring(context: EmitContext, args: readonly Datum[], { options }: Signature): Datum {
  const { fn } = context;
  const [text, given, count] = args as readonly [Bytes, Datum, Datum?];
  const min = options.negative_start === 'ERROR' ? 0n : LEAST_START;
  const start = fit(context, saturated(fn, given), { ...I64_RANGE, min }) as Int;
  const from = fn.variable(start.value.sub(1));
  if (start.range.min < 0n && !options.negative_start) {
    fn.if(start.value.lt(0), () => from.set(start.value.add(lengthOf(fn, text).toI64U())));
  }
  const skipped = notNegative(fn, int(from, { ...start.range, min: start.range.min - 1n }));
  const isFromFirst = start.range.min === 1n && start.range.max === 1n;
  const rest = isFromFirst ? text : between(afterFirst(fn, text, skipped), endOf(text));
  if (!count) return rest;
  // Positions before the text use up some of the count.
  const taken = fn.let(notNegative(fn, count).add(from.sub(skipped)));
  return between(rest.pointer, afterFirst(fn, rest, notNegative(fn, int(taken, I64_RANGE))));
}
