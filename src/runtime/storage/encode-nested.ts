import { layoutOf, layoutTreeOf, type Piece, vectorBytes } from '../../ir/chunk.js';
import { copyVectors } from '../../ir/concat-vectors.js';
import { sharedBytes } from '../../ir/shared-bytes.js';
import type { DataType } from '../../ir/types.js';
import { countNulls, type Steps, type StoredColumn } from './stored-column.js';

/** A segment is copied in one step. */
const SEGMENT_BYTES = 2 ** 23;

/** Stores lists, maps and structs as they are. */
export function* encodeNested(pieces: readonly Piece[], type: DataType): Steps<StoredColumn> {
  const layout = layoutTreeOf(type);
  const segments: Piece[] = [];
  for (let next = 0; next < pieces.length;) {
    const first = next;
    let [rowCount, bytes] = [0, 0];
    for (; next < pieces.length && bytes < SEGMENT_BYTES; next++) {
      rowCount += pieces[next].rowCount;
      bytes += vectorBytes(pieces[next].vector);
    }
    segments.push({ rowCount, vector: copyVectors(pieces.slice(first, next), layout, sharedBytes) });
    yield;
  }
  const nullCount = countNulls(pieces);
  return { segments, encoding: { layout: layoutOf(type), hasNulls: nullCount > 0 }, statistics: { nullCount } };
}
