import { childTypes } from '../../../ir/chunk.js';
import type { DataType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { i32 } from '../../../wasm/operands.js';
import { notDistinct } from '../compare.js';
import { DatumVariable } from '../datum-variable.js';
import { bool, type Datum, nested, type Nested } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { buildList, describe, newBuffers, writeRow } from '../nested/build.js';
import { ofType } from '../nested/parts.js';
import { VECTOR } from '../structs.js';
import { lengthResult, withTemporaries } from '../text/text.js';
import { fieldOf } from '../vectors.js';
import { ElementSet } from './element-set.js';
import { type Elements, elementsOf } from './elements.js';

export const MAP_EMITTERS: Emitters = {
  cardinality: (_, [map]) => lengthResult((map as Nested).length),
  map_entries: (_, [map], { result }) => ({ ...(map as Nested), type: result }),
  map_keys: listOfSide(0),
  map_values: listOfSide(1),

  map_contains({ fn }, [map, wanted], { args: [type] }) {
    const isFound = fn.variable(i32(0));
    withValue(fn, map, type, wanted, () => isFound.set(i32(1)));
    return bool(isFound);
  },

  map_extract: (context, [map, wanted], { args: [type], result }) =>
    buildList(context, result, i32(1), (add) => withValue(context.fn, map, type, wanted, add)),

  map(context, args, { args: types, result }) {
    const sides = args.map((list, i) => elementsOf(context.fn, list, types[i]));
    const { length } = sides[0];
    context.bailIf(length.ne(sides[1].length));
    checkKeys(context, sides[0]);
    const fields = childTypes(childTypes(result)[0]).map((type, i) => {
      const buffers = newBuffers(context, type, length);
      sides[i].forEach((element, row) => writeRow(context.fn, buffers, type, row, element));
      return buffers;
    });
    return nested(result, describe(context, [{ values: describe(context, fields), offsets: i32(1) }]), i32(0), length);
  },

  map_from_entries(context, [list], { args: [type], result }) {
    const { fn, bailIf } = context;
    elementsOf(fn, list, type).forEach(({ isNull }) => isNull && bailIf(isNull));
    checkKeys(context, sideOf(fn, list, type, 0));
    return { ...(list as Nested), type: result };
  },
};

/** The keys or the values, of entries that are not null. */
function sideOf(fn: FunctionBuilder, map: Datum, type: DataType, side: number): Elements {
  const { length, at, forEach } = elementsOf(fn, map, type);
  const part = (entry: Datum): Datum =>
    ofType(fieldOf(fn, entry as Nested, side), childTypes(childTypes(type)[0])[side]);
  return {
    length,
    at: (offset) => part(at(offset)),
    forEach: (visit) => forEach((entry, offset) => visit(part(entry), offset)),
  };
}

/** Where the entries are columnar, the list is a slice of one of their vectors. */
function listOfSide(side: number): Emitter {
  return (context, [map], { args: [type], result }) => {
    const [{ fn }, { vectors, start, length }] = [context, map as Nested];
    const list = new DatumVariable(fn);
    fn.if(
      vectors.loadI32(VECTOR.offsets),
      () => list.set(nested(result, vectors.loadI32(VECTOR.values).add(side * VECTOR.bytes), start, length)),
      () => list.set(buildList(context, result, length, sideOf(fn, map, type, side).forEach)),
    );
    return list.get();
  };
}

/** Visits the value of the first entry with the key. */
function withValue(
  fn: FunctionBuilder,
  map: Datum,
  type: DataType,
  wanted: Datum,
  visit: (value: Datum) => void,
): void {
  const [keys, values] = [0, 1].map((side) => sideOf(fn, map, type, side));
  fn.block((found) =>
    keys.forEach((key, offset) =>
      fn.if(notDistinct(fn, key, wanted), () => {
        visit(values.at(offset));
        fn.jump(found);
      }),
    ),
  );
}

/** Bails out where a key is null or repeated. */
function checkKeys(context: EmitContext, keys: Elements): void {
  withTemporaries(context, () => {
    const seen = new ElementSet(context, keys);
    keys.forEach((key, offset) => {
      if (key.isNull) context.bailIf(key.isNull);
      context.bailIf(seen.add(key, offset).not());
    });
  });
}
