import { childTypes, fieldOf, layoutTreeOf, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { type DataType, formatType, sameType } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import type { Value } from '../../ir/values.js';
import { valueReader, vectorFromValues } from '../../ir/vector-values.js';
import { compactLists } from '../arrow/buffers/nested.js';

type LeafConverter = (from: DataType, to: DataType) => (value: Value) => Value;

/** Casts the leaves of a vector whose types differ. The others, and the lists and structs, keep their buffers. */
export function convertLeaves(
  whole: Vector,
  rowCount: number,
  source: DataType,
  target: DataType,
  converter: LeafConverter,
): Vector {
  const convert = (vector: Vector, count: number, from: DataType, to: DataType): Vector => {
    if (!isNested(from) || !isNested(to)) {
      if (sameType(from, to)) return vector;
      const [read, cast] = [valueReader(vector, from), converter(from, to)];
      const valueAt = (_: unknown, row: number): Value => (vector.validity?.[row] === 0 ? null : cast(read(row)));
      return vectorFromValues(Array.from({ length: count }, valueAt), to);
    }
    const [before, after] = [childTypes(from), childTypes(to)];
    const part = (child: Vector, length: number, index: number, parent?: Uint8Array): Vector => {
      if (!after[index].nullable && child.validity?.some((flag, row) => flag === 0 && parent?.[row] !== 0)) {
        throw new MillraceError('execution', `cannot cast a null to a required part of ${formatType(target)}`);
      }
      return convert(child, length, before[index], after[index]);
    };
    if (!vector.offsets) {
      return { ...vector, children: after.map((_, i) => part(fieldOf(vector, i), count, i, vector.validity)) };
    }
    const lists = compactLists(vector, layoutTreeOf(from), count);
    return { ...lists, children: [part(lists.children![0], lists.offsets![count], 0)] };
  };
  return convert(whole, rowCount, source, target);
}
