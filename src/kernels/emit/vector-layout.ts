// The sizes that the runtime shares with generated code. A worker loads these without the code that emits.
import { childTypes, LAYOUT_WIDTH, layoutOf } from '../../ir/chunk.js';
import type { DataType } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import { OUTPUT_COLUMN } from './structs.js';

/** A word for each part of the datum. */
const CELL_BYTES = { bytes: 8, nested: 12 };

/** Whether a vector of the type is a plain array of numbers. */
export function isFixedWidth(type: DataType): boolean {
  return !isNested(type) && layoutOf(type) !== 'bytes';
}

/** The bytes of a number, or of a cell. */
export function widthOfRow(type: DataType): number {
  return isFixedWidth(type) ? LAYOUT_WIDTH[layoutOf(type)] : CELL_BYTES[isNested(type) ? 'nested' : 'bytes'];
}

/** Of an OUTPUT_COLUMN and its descendants. */
export function outputBytes(type: DataType): number {
  return childTypes(type).reduce<number>((sum, child) => sum + outputBytes(child), OUTPUT_COLUMN.bytes);
}

/** The offsets of the children of the column at `offset`. */
export function childColumns(type: DataType, offset: number): number[] {
  let next = offset + OUTPUT_COLUMN.bytes;
  return childTypes(type).map((child) => {
    const own = next;
    next += outputBytes(child);
    return own;
  });
}
