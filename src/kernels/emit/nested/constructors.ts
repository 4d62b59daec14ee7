import { childTypes } from '../../../ir/chunk.js';
import { i32 } from '../../../wasm/operands.js';
import type { Emitters } from '../emitter.js';
import { buildStruct, describe, listOver, writeAll } from './build.js';

export const CONSTRUCTOR_EMITTERS: Emitters = {
  make_struct: (context, fields, { result }) => buildStruct(context, result, fields),

  min_max_struct: (context, fields, { result }) => buildStruct(context, result, fields),

  make_list(context, elements, { result }) {
    return listOver(context, result, writeAll(context, childTypes(result)[0], elements), i32(elements.length));
  },

  make_map(context, args, { result }) {
    const [keys, values] = [0, 1].map((side) => args.filter((_, i) => i % 2 === side));
    for (const { isNull } of keys) if (isNull) context.bailIf(isNull);
    const [key, value] = childTypes(childTypes(result)[0]);
    const fields = describe(context, [writeAll(context, key, keys), writeAll(context, value, values)]);
    return listOver(context, result, { values: fields, offsets: i32(1) }, i32(keys.length));
  },
};
