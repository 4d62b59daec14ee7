import { childTypes } from '../../../ir/chunk.js';
import type { DataType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64 } from '../../../wasm/operands.js';
import { mostElements } from '../../library/nested/parameters.js';
import { type Datum, type Nested, shapeOfType, zero } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { ofType } from '../nested/parts.js';
import { rowReader } from '../vectors.js';

/** A list or map argument that is not null. */
export interface Elements {
  readonly length: I32;
  /** The offset, from 0, must be in the list. */
  readonly at: (offset: I32) => Datum;
  readonly forEach: (visit: (element: Datum, offset: I32) => void) => void;
}

export function elementsOf(fn: FunctionBuilder, list: Datum, type: DataType): Elements {
  const [{ vectors, start, length }, [element]] = [list as Nested, childTypes(type)];
  const read = rowReader(fn, vectors, element);
  const at = (offset: I32): Datum => ofType(read(fn.let(start.add(offset))), element);
  return { length, at, forEach: (visit) => fn.for(i32(0), length, 1, (offset) => visit(at(offset), offset)) };
}

export function nullElement(list: DataType): Datum {
  return { ...zero(shapeOfType(childTypes(list)[0])), isNull: i32(1) };
}

/** Bails out where a list of this many elements would pass the limit, or the count is negative. */
export function checkedCount({ fn, limits, bailIf }: EmitContext, count: I64): I32 {
  const total = fn.let(count);
  bailIf(total.gtU(mostElements(limits)));
  return fn.let(total.toI32());
}
