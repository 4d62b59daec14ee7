import type { FunctionOptions } from '../../../ir/functions.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { bool, type Datum, unlessNull } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { buildList } from '../nested/build.js';
import { withTemporaries } from '../text/text.js';
import { ElementSet } from './element-set.js';
import { type Elements, elementsOf } from './elements.js';

export const SET_EMITTERS: Emitters = {
  list_distinct: choosing(),
  list_intersect: choosing((isShared) => isShared),
  list_except: choosing((isShared) => isShared.not()),
  list_has_all: looking(false),
  list_has_any: looking(true),
};

/** The distinct elements of the first list, of those that `keeps` chooses by whether the second has them. */
function choosing(keeps?: (isShared: I32) => I32): Emitter {
  return (context, args, { args: types, result, options }) => {
    const { fn } = context;
    const [own, other] = args.map((list, i) => elementsOf(fn, list, types[i]));
    return buildList(context, result, own.length, (add) =>
      withTemporaries(context, () => {
        const [seen, others] = [new ElementSet(context, own), keeps && ElementSet.ofAll(context, other)];
        forEachCounted(fn, own, options, (element, offset) =>
          fn.if(keeps ? keeps(others!.has(element)) : i32(1), () =>
            fn.if(seen.add(element, offset), () => add(element)),
          ),
        );
      }),
    );
  };
}

/** It stops at the first element of the second list for which being in the first is `decisive`. */
function looking(decisive: boolean): Emitter {
  return (context, args, { args: types, options }) => {
    const { fn } = context;
    const [own, wanted] = args.map((list, i) => elementsOf(fn, list, types[i]));
    const answer = fn.variable(i32(Number(!decisive)));
    withTemporaries(context, () => {
      const set = ElementSet.ofAll(context, own);
      fn.block((done) =>
        forEachCounted(fn, wanted, options, (element) => {
          answer.set(set.has(element));
          fn.jumpIf(decisive ? answer : answer.not(), done);
        }),
      );
    });
    return bool(answer);
  };
}

function forEachCounted(
  fn: FunctionBuilder,
  list: Elements,
  { nulls }: FunctionOptions,
  visit: (element: Datum, offset: I32) => void,
): void {
  list.forEach((element, offset) => unlessNull(fn, nulls ? undefined : element.isNull, () => visit(element, offset)));
}
