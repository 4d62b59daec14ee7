import { layoutOf } from './chunk.js';
import type { DataType } from './types.js';
import type { Value } from './values.js';

const TYPED_ARRAYS = {
  ...{ i8: Int8Array, i16: Int16Array, i32: Int32Array, i64: BigInt64Array },
  ...{ u8: Uint8Array, u16: Uint16Array, u32: Uint32Array, u64: BigUint64Array },
  ...{ f32: Float32Array, f64: Float64Array },
};

export type ValueArray = ArrayLike<Value> & Record<number, Value>;

/** Room for values of the type: a typed array where one holds them all, and otherwise a plain one. */
export function valueArray(type: DataType, length: number): ValueArray {
  const layout = layoutOf(type);
  if (type.nullable || type.kind === 'bool' || type.kind === 'decimal' || !(layout in TYPED_ARRAYS))
    return new Array<Value>(length).fill(null);
  return new TYPED_ARRAYS[layout as keyof typeof TYPED_ARRAYS](length) as ValueArray;
}
