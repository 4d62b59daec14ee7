import { childTypes } from '../../../ir/chunk.js';
import type { DataType, ListType, MapType, StructType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { type ListMask, type MapMask, type Mask, maskedType, maskKey, type StructMask } from '../../mask.js';
import { notDistinct } from '../compare.js';
import { DatumVariable } from '../datum-variable.js';
import { constant, type Datum, nested, type Nested } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { elementOf, fieldOf } from '../vectors.js';
import { buildList, buildStruct } from './build.js';
import { forEachElement, nullOr, ofType } from './parts.js';

/** Each slice is a loop of its own. */
const MOST_SLICES = 16;
const LONGEST_LIST = 2 ** 31 - 1;

export const MASK_EMITTERS: Emitters = {
  mask(context, [value], { args: [type], options }) {
    const mask = JSON.parse(options.mask) as Mask;
    return isSmall(mask) ? masked(context, mask, type, value) : undefined;
  },
};

function isSmall(mask: Mask | undefined, loops = 1): boolean {
  if (!mask) return true;
  if (mask.kind === 'struct') return mask.fields.every(({ child }) => isSmall(child, loops));
  const all = loops * ((mask.kind === 'list' && mask.selection?.length) || 1);
  return all <= MOST_SLICES && isSmall(mask.child, all);
}

function masked(context: EmitContext, mask: Mask | undefined, type: DataType, value: Datum): Datum {
  if (!mask) return value;
  return nullOr(context.fn, value.isNull, () => {
    if (mask.kind === 'struct') return maskedStruct(context, mask, type as StructType, value as Nested);
    if (mask.kind === 'list') return maskedList(context, mask, type as ListType, value as Nested);
    return maskedMap(context, mask, type as MapType, value as Nested);
  });
}

function maskedStruct(context: EmitContext, mask: StructMask, type: StructType, struct: Nested): Datum {
  const fields = mask.fields.map(({ index, child }) => {
    const own = type.fields[index].type;
    return masked(context, child, own, ofType(fieldOf(context.fn, struct, index), own));
  });
  return mask.unwrap ? fields[0] : buildStruct(context, maskedType(mask, type), fields);
}

function maskedList(context: EmitContext, mask: ListMask, type: ListType, list: Nested): Datum {
  const { fn } = context;
  const keep = (element: Datum): Datum => masked(context, mask.child, type.element, element);
  const slices = mask.selection?.map((item) =>
    typeof item === 'number' ? slice(fn, list, item, item + 1 || Infinity) : slice(fn, list, ...item),
  ) ?? [list];
  if (mask.unwrap) {
    const result = new DatumVariable(fn);
    fn.block((found) => {
      for (const part of slices) {
        fn.if(part.length, () => {
          result.set(keep(elementOf(fn, part, i32(0))));
          fn.jump(found);
        });
      }
      result.set(constant(null, maskedType(mask, type), context.data));
    });
    return result.get();
  }
  if (slices.length === 1 && !mask.child) return slices[0];
  const length = slices.reduce((sum, part) => sum.add(part.length), i32(0));
  return buildList(context, maskedType(mask, type), length, (add) =>
    slices.forEach((part) => forEachElement(fn, part, type.element, (element) => add(keep(element)))),
  );
}

/** Negative bounds count from the end. */
function slice(fn: FunctionBuilder, list: Nested, start: number, end: number): Nested {
  const position = (bound: number): I32 => {
    const distance = i32(Math.min(Math.abs(bound), LONGEST_LIST));
    const within = list.length.ltU(distance).select(list.length, distance);
    return fn.let(bound < 0 ? list.length.sub(within) : within);
  };
  const [first, last] = [position(start), position(end)];
  return nested(
    list.type,
    list.vectors,
    fn.let(list.start.add(first)),
    fn.let(last.gtU(first).select(last.sub(first), i32(0))),
  );
}

function maskedMap(context: EmitContext, mask: MapMask, type: MapType, map: Nested): Datum {
  const { fn, data } = context;
  const result = maskedType(mask, type);
  const wanted = mask.key === undefined ? undefined : maskKey(mask.key, type);
  return buildList(context, result, map.length, (add) =>
    forEachElement(fn, map, childTypes(type)[0], (entry) => {
      const key = fieldOf(fn, entry as Nested, 0);
      fn.if(wanted === undefined ? i32(1) : notDistinct(fn, key, constant(wanted, type.key, data)), () => {
        if (!mask.child) return add(entry);
        const value = masked(context, mask.child, type.value, fieldOf(fn, entry as Nested, 1));
        add(buildStruct(context, childTypes(result)[0], [key, value]));
      });
    }),
  );
}
