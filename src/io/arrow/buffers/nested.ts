import { fieldOf, type LayoutTree, sliceVector, type Vector } from '../../../ir/chunk.js';
import { MillraceError } from '../../../ir/errors.js';
import { gather } from './gather.js';

/** The same lists, with offsets from 0 into a child that holds the elements of those that are not null, and no more. */
export function compactLists(lists: Vector, layout: LayoutTree, rowCount: number): Vector {
  const { validity, offsets } = lists;
  for (let row = 0; validity && row < rowCount; row++) {
    if (validity[row] === 0 && offsets![row] < offsets![row + 1]) {
      return gather(
        lists,
        layout,
        new Int32Array(rowCount).map((_, i) => i),
      );
    }
  }
  return sliceVector(lists, layout, 0, rowCount);
}

export function checkMapKeys({ validity, offsets, children }: Vector): void {
  const present = fieldOf(children![0], 0).validity;
  if (!present?.includes(0)) return;
  for (let row = 0; row + 1 < offsets!.length; row++) {
    if (validity?.[row] !== 0 && present.subarray(offsets![row], offsets![row + 1]).includes(0)) {
      throw new MillraceError('invalid_data', 'a map has a null key');
    }
  }
}
