import { childTypes } from '../../../ir/chunk.js';
import { INTEGER_RANGES, type StructType } from '../../../ir/types.js';
import { i64 } from '../../../wasm/operands.js';
import { equal } from '../compare.js';
import { DatumVariable } from '../datum-variable.js';
import { type Exact, int, type Nested, unlessNull } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { elementOf, fieldOf } from '../vectors.js';
import { forEachElement, nullOr, ofType } from './parts.js';

const LENGTHS = { min: 0n, max: INTEGER_RANGES.u32.max };

export const ACCESS_EMITTERS: Emitters = {
  cardinality: (_, [list]) => int((list as Nested).length.toI64U(), LENGTHS),

  struct_field({ fn }, [struct], { args: [type], options }) {
    const index = Number(options.index);
    return ofType(fieldOf(fn, struct as Nested, index), (type as StructType).fields[index].type);
  },

  list_element({ fn }, args) {
    const [list, given] = args as readonly [Nested, Exact];
    const length = list.length.toI64U();
    // Only a u64 is wide, and one with the top bit set is beyond every list.
    const offset = fn.let(given.form === 'int' ? given.value : given.low.lt(0).select(length, given.low));
    const position = fn.let(offset.add(offset.lt(0).select(length, i64(0))));
    return nullOr(fn, position.geU(length), () => elementOf(fn, list, position.toI32()));
  },

  index_in({ fn }, [needle, haystack], { args: [, type], options }) {
    const [index, list] = [fn.variable(i64(0)), haystack as Nested];
    fn.block((found) =>
      forEachElement(fn, list, childTypes(type)[0], (element) => {
        unlessNull(fn, element.isNull, () =>
          fn.jumpIf(equal(fn, needle, element, options.nan_equality ? 'ieee' : 'total'), found),
        );
        index.set(index.add(1));
      }),
    );
    return { ...int(index, LENGTHS), isNull: index.eq(list.length.toI64U()) };
  },

  map_value({ fn }, [map, wanted], { args: [type] }) {
    const result = new DatumVariable(fn);
    result.setNull();
    fn.block((found) =>
      forEachElement(fn, map as Nested, childTypes(type)[0], (entry) => {
        const key = fieldOf(fn, entry as Nested, 0);
        unlessNull(fn, key.isNull, () =>
          fn.if(equal(fn, key, wanted, 'total'), () => {
            result.set(fieldOf(fn, entry as Nested, 1));
            fn.jump(found);
          }),
        );
      }),
    );
    return result.get();
  },
};
