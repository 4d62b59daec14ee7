import { childTypes } from '../../../ir/chunk.js';
import { i32 } from '../../../wasm/operands.js';
import { DatumVariable } from '../datum-variable.js';
import { type Bool, bool, type Datum, isTrue, type Nested, unlessNull, zeroIfNull } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { buildList } from './build.js';
import { forEachElement, nullOr } from './parts.js';

/** Their arguments end with the values that the lambda has captured. */
export const LAMBDA_EMITTERS: Emitters = {
  invoke({ fn, lambda }, args) {
    const result = new DatumVariable(fn);
    // What the body has computed for these arguments is forgotten at the block's end.
    fn.block(() => result.set(lambda!(args)));
    return result.get();
  },
  transform: rebuilding((add, _, result) => add(result)),
  filter: rebuilding((add, element, result, { fn }) => fn.if(isTrue(result), () => add(element))),
  any_match: quantifier(true),
  all_match: quantifier(false),
};

type Step = (add: (element: Datum) => void, element: Datum, result: Datum, context: EmitContext) => void;

function rebuilding(step: Step): Emitter {
  return (context, [input, ...captured], { args: [type], result }) => {
    const [{ fn, lambda }, list] = [context, input as Nested];
    return nullOr(fn, input.isNull, () =>
      buildList(context, result, list.length, (add) =>
        forEachElement(fn, list, childTypes(type)[0], (element) =>
          step(add, element, lambda!([element, ...captured]), context),
        ),
      ),
    );
  };
}

/** It stops at the first element for which the lambda gives `decisive`. */
function quantifier(decisive: boolean): Emitter {
  return ({ fn, lambda }, [list, ...captured], { args: [type] }) => {
    const [decided, isUnknown] = [fn.variable(i32(0)), fn.variable(list.isNull ?? i32(0))];
    unlessNull(fn, list.isNull, () =>
      fn.block((done) =>
        forEachElement(fn, list as Nested, childTypes(type)[0], (element) => {
          const { value, isNull } = lambda!([element, ...captured]) as Datum & Bool;
          decided.set(zeroIfNull(decisive ? value : value.not(), isNull));
          fn.jumpIf(decided, done);
          if (isNull) isUnknown.set(isUnknown.or(isNull));
        }),
      ),
    );
    return { ...bool(decisive ? decided : decided.not()), isNull: isUnknown.and(decided.not()) };
  };
}
