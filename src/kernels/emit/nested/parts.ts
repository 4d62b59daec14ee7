import type { DataType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import type { I32 } from '../../../wasm/operands.js';
import { DatumVariable } from '../datum-variable.js';
import { type Datum, type Nested, unlessNull, withoutNull } from '../datum.js';
import { rowReader } from '../vectors.js';

/** A part that is read from a vector, without the test for null where its type has none. */
export function ofType(part: Datum, { nullable }: DataType): Datum {
  return nullable ? part : withoutNull(part);
}

export function forEachElement(
  fn: FunctionBuilder,
  list: Nested,
  type: DataType,
  visit: (element: Datum) => void,
): void {
  const read = rowReader(fn, list.vectors, type);
  fn.for(list.start, list.start.add(list.length), 1, (row) => visit(ofType(read(row), type)));
}

/** Null where `isNull` holds, and elsewhere what `compute` gives. */
export function nullOr(fn: FunctionBuilder, isNull: I32 | undefined, compute: () => Datum): Datum {
  if (!isNull) return compute();
  const result = new DatumVariable(fn);
  result.setNull();
  unlessNull(fn, isNull, () => result.set(compute()));
  return result.get();
}
