import { i64 } from '../../../wasm/operands.js';
import { anyOf, type Bytes, type Datum, unlessNull, zeroIfNull } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { nullOr } from '../nested/parts.js';
import { afterFirst } from './slices.js';
import { between, buildText, checkedLength, endOf, put, saturated } from './text.js';

type Part = Datum & Bytes;

export const CONCAT_EMITTERS: Emitters = {
  concat: (context, args, { options }) => {
    const parts = args as readonly Part[];
    if (options.null_handling === 'IGNORE_NULLS') return joined(context, parts);
    const values = parts.map((part) => ({ ...part, isNull: undefined }));
    return nullOr(context.fn, anyOf(parts.map(({ isNull }) => isNull)), () => joined(context, values));
  },
  concat_ws: (context, args) => {
    const [separator, ...parts] = args as readonly Part[];
    return nullOr(context.fn, separator.isNull, () => joined(context, parts, separator));
  },
  replace_slice: (context, args) => {
    const { fn } = context;
    const [text, , , replacement] = args as readonly Bytes[];
    const [start, count] = args.slice(1, 3).map((arg) => saturated(fn, arg));
    const end = fn.let(endOf(text));
    const first = afterFirst(fn, text, start.value.sub(1));
    return nullOr(fn, start.value.lt(1).or(first.eq(end)).or(count.value.lt(0)), () => {
      const rest = between(afterFirst(fn, between(first, end), count.value), end);
      return joined(context, [between(text.pointer, first), replacement, rest]);
    });
  },
};

/** Leaves out the parts that are null. */
export function joined(context: EmitContext, parts: readonly Part[], separator?: Bytes): Bytes {
  const { fn } = context;
  const total = fn.variable(i64(0));
  for (const { length, isNull } of parts) {
    total.set(total.add(zeroIfNull(separator ? length.add(separator.length) : length, isNull).toI64U()));
  }
  return buildText(context, checkedLength(context, total), (target) => {
    const out = fn.variable(target);
    for (const part of parts) {
      unlessNull(fn, part.isNull, () => {
        out.set(put(fn, out, part));
        if (separator) out.set(put(fn, out, separator));
      });
    }
    // The last separator is taken back.
    return separator ? out.eq(target).select(out, out.sub(separator.length)) : out;
  });
}
