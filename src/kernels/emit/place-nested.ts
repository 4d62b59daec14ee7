import { childTypes } from '../../ir/chunk.js';
import type { DataType } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import type { Value } from '../../ir/values.js';
import { vectorFromValues } from '../../ir/vector-values.js';

/** Copies bytes to the query's memory, and gives their address. */
export type Place = (content: ArrayBufferView) => number;

/** Writes a nested value that is not null, and gives the parts of its datum. */
export function placeNested(
  value: Value,
  type: DataType,
  place: Place,
): [vectors: number, start: number, length: number] {
  const parts = value as readonly Value[];
  const isStruct = type.kind === 'struct';
  const vectors = childTypes(type).flatMap((child, i) => placeVector(isStruct ? [parts[i]] : parts, child, place));
  return [place(Uint32Array.from(vectors)), 0, isStruct ? 1 : parts.length];
}

/** Gives the fields of its VECTOR. */
function placeVector(rows: readonly Value[], type: DataType, place: Place): number[] {
  const validity = rows.includes(null) ? place(Uint8Array.from(rows, (row) => Number(row !== null))) : 0;
  if (isNested(type)) {
    const cells = rows.flatMap((row) => (row === null ? [0, 0, 0] : placeNested(row, type, place)));
    return [place(Uint32Array.from(cells)), 0, validity];
  }
  const { values, offsets } = vectorFromValues(rows, type);
  return [place(values), offsets ? place(offsets) : 0, validity];
}
