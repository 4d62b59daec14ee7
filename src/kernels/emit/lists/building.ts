import { childTypes } from '../../../ir/chunk.js';
import type { FunctionOptions } from '../../../ir/functions.js';
import { type I32, i32, i64 } from '../../../wasm/operands.js';
import { anyOf, type Bytes, type Datum, type Nested, nested, unlessNull, zeroIfNull, type Int } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { buildList, describe, newBuffers, writeRow } from '../nested/build.js';
import { nullOr } from '../nested/parts.js';
import { buildText, checkedLength, notNegative, put } from '../text/text.js';
import { checkedCount, elementsOf, nullElement } from './elements.js';

export const BUILDING_EMITTERS: Emitters = {
  list_concat: concatenation(),
  list_append: concatenation(1),
  list_prepend: concatenation(0),

  flatten(context, [list], { args: [type], result, options }) {
    const { fn } = context;
    const lists = elementsOf(fn, list, type);
    const [total, hasNull] = [fn.variable(i64(0)), fn.variable(i32(0))];
    lists.forEach((inner) => {
      total.set(total.add(lengthOf(inner).toI64U()));
      if (inner.isNull) hasNull.set(hasNull.or(inner.isNull));
    });
    return nullOr(fn, options.null_lists ? hasNull : undefined, () =>
      buildList(context, result, checkedCount(context, total), (add) =>
        lists.forEach((inner) =>
          unlessNull(fn, inner.isNull, () => elementsOf(fn, inner, childTypes(type)[0]).forEach(add)),
        ),
      ),
    );
  },

  list_repeat(context, [element, times], { result }) {
    const { fn } = context;
    return nullOr(fn, times.isNull, () => {
      const count = checkedCount(context, notNegative(fn, times));
      return buildList(context, result, count, (add) => fn.for(i32(0), count, 1, () => add(element)));
    });
  },

  list_resize(context, [list, size, filler], { args: [type], result }) {
    const { fn } = context;
    return nullOr(fn, anyOf([list.isNull, size.isNull]), () => {
      const count = checkedCount(context, (size as Int).value);
      const { length, at } = elementsOf(fn, list, type);
      const kept = fn.let(length.ltU(count).select(length, count));
      return buildList(context, result, count, (add) => {
        fn.for(i32(0), kept, 1, (offset) => add(at(offset)));
        fn.for(kept, count, 1, () => add(filler ?? nullElement(result)));
      });
    });
  },

  list_zip(context, lists, { args: types, result, options }) {
    const { fn } = context;
    return nullOr(fn, givesNull(lists, options), () => {
      const count = lists.map(lengthOf).reduce((a, b) => fn.let(a.gtU(b).select(a, b)));
      const fields = childTypes(childTypes(result)[0]).map((type, i) => {
        const buffers = newBuffers(context, type, count);
        const write = (element: Datum, row: I32): void => writeRow(fn, buffers, type, row, element);
        unlessNull(fn, lists[i].isNull, () => elementsOf(fn, lists[i], types[i]).forEach(write));
        fn.for(lengthOf(lists[i]), count, 1, (row) => write(nullElement(types[i]), row));
        return buffers;
      });
      return nested(result, describe(context, [{ values: describe(context, fields), offsets: i32(1) }]), i32(0), count);
    });
  },

  array_to_string(context, args, { args: [type] }) {
    const { fn } = context;
    const [list, separator, forNull] = args as [Datum, Datum & Bytes, (Datum & Bytes)?];
    return nullOr(fn, anyOf([list.isNull, separator.isNull]), () => {
      const elements = elementsOf(fn, list, type);
      const forEachText = (visit: (text: Bytes) => void): void =>
        elements.forEach((element) => {
          unlessNull(fn, element.isNull, () => visit(element as Bytes));
          if (forNull && element.isNull) fn.if(zeroIfNull(element.isNull, forNull.isNull), () => visit(forNull));
        });
      const total = fn.variable(i64(0));
      forEachText(({ length }) => total.set(total.add(length.add(separator.length).toI64U())));
      return buildText(context, checkedLength(context, total), (target) => {
        const out = fn.variable(target);
        forEachText((text) => out.set(put(fn, put(fn, out, text), separator)));
        // The last separator is taken back.
        return out.eq(target).select(out, out.sub(separator.length));
      });
    });
  },
};

/** The argument at `elementAt` is one element, and all others are lists. */
function concatenation(elementAt?: number): Emitter {
  return (context, args, { args: types, result, options }) => {
    const { fn } = context;
    const lists = args.filter((_, i) => i !== elementAt);
    return nullOr(fn, givesNull(lists, options), () => {
      const total = lists.reduce((sum, list) => sum.add(lengthOf(list).toI64U()), i64(args.length - lists.length));
      return buildList(context, result, checkedCount(context, total), (add) =>
        args.forEach((arg, i) =>
          i === elementAt ? add(arg) : unlessNull(fn, arg.isNull, () => elementsOf(fn, arg, types[i]).forEach(add)),
        ),
      );
    });
  };
}

/** 0 for null. */
function lengthOf(list: Datum): I32 {
  return zeroIfNull((list as Nested).length, list.isNull);
}

function givesNull(lists: readonly Datum[], { null_lists: rule }: FunctionOptions): I32 | undefined {
  const flags = lists.map(({ isNull }) => isNull);
  if (rule === 'NULL') return anyOf(flags);
  return rule === 'SKIP' ? flags.reduce((a, b) => a && b && a.and(b)) : undefined;
}
