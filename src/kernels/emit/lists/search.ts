import type { FunctionOptions } from '../../../ir/functions.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../../wasm/operands.js';
import { notDistinct } from '../compare.js';
import { anyOf, bool, type Datum, int, type Int } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { buildList } from '../nested/build.js';
import { nullOr } from '../nested/parts.js';
import { lengthResult, LENGTHS } from '../text/text.js';
import { elementsOf } from './elements.js';

export const SEARCH_EMITTERS: Emitters = {
  list_contains({ fn }, [list, wanted], { args: [type], options }) {
    const [isFound, hasNull] = [fn.variable(i32(0)), fn.variable(i32(0))];
    fn.block((done) =>
      elementsOf(fn, list, type).forEach((element) => {
        isFound.set(matches(fn, element, wanted, options));
        fn.jumpIf(isFound, done);
        if (options.nulls && element.isNull) hasNull.set(hasNull.or(element.isNull));
      }),
    );
    return { ...bool(isFound), isNull: options.nulls ? hasNull.and(isFound.not()) : undefined };
  },

  list_position({ fn, bailIf }, args, { args: [type], options }) {
    const [list, wanted, start] = args as [Datum, Datum, (Datum & Int)?];
    return nullOr(fn, anyOf([list.isNull, start?.isNull]), () => {
      const { length, at } = elementsOf(fn, list, type);
      if (start) bailIf(start.value.lt(1));
      const first = start?.value.gt(length.toI64U()).select(length, start.value.toI32().sub(1)) ?? i32(0);
      const position = fn.variable(i32(0));
      fn.block((done) =>
        fn.for(first, length, 1, (offset) =>
          fn.if(matches(fn, at(offset), wanted, options), () => {
            position.set(offset.add(1));
            fn.jump(done);
          }),
        ),
      );
      return { ...int(position.toI64U(), LENGTHS), isNull: position.not() };
    });
  },

  list_positions(context, [list, wanted], { args: [type], result, options }) {
    const { fn } = context;
    return nullOr(fn, list.isNull, () => {
      const { length, forEach } = elementsOf(fn, list, type);
      return buildList(context, result, length, (add) =>
        forEach((element, offset) =>
          fn.if(matches(fn, element, wanted, options), () => add(lengthResult(offset.add(1)))),
        ),
      );
    });
  },

  list_remove(context, [list, wanted, most], { args: [type], result, options }) {
    const { fn } = context;
    const { length, forEach } = elementsOf(fn, list, type);
    const takes = firstMatches(fn, wanted, most, options);
    return buildList(context, result, length, (add) =>
      forEach((element) => fn.if(takes(element).not(), () => add(element))),
    );
  },

  list_replace(context, args, { args: [type], result, options }) {
    const [{ fn }, [list, wanted, replacement], most] = [context, args, args.at(3)];
    return nullOr(fn, anyOf([list.isNull, most?.isNull]), () => {
      const { length, forEach } = elementsOf(fn, list, type);
      const takes = firstMatches(fn, wanted, most, options);
      return buildList(context, result, length, (add) =>
        forEach((element) =>
          fn.if(
            takes(element),
            () => add(replacement),
            () => add(element),
          ),
        ),
      );
    });
  },
};

function matches(fn: FunctionBuilder, element: Datum, wanted: Datum, options: FunctionOptions): I32 {
  const same = notDistinct(fn, element, wanted);
  if (!options.negative_zero || element.form !== 'float' || wanted.form !== 'float') return same;
  const differsInSign = wanted.value.eq(0).and(element.value.bits().ne(wanted.value.bits()));
  return same.and(element.isNull?.or(differsInSign.not()) ?? differsInSign.not());
}

/** A test that holds for the first `most` matches, or for all. */
function firstMatches(
  fn: FunctionBuilder,
  wanted: Datum,
  most: Datum | undefined,
  options: FunctionOptions,
): (element: Datum) => I32 {
  if (!most) return (element) => matches(fn, element, wanted, options);
  const taken = fn.variable(i64(0));
  return (element) => {
    const takes = fn.let(matches(fn, element, wanted, options).and(taken.lt((most as Int).value)));
    taken.set(taken.add(takes.toI64U()));
    return takes;
  };
}
