import type { DataType } from '../../ir/types.js';
import type { CallShape } from '../define.js';
import { STRING } from '../parameters.js';

export const CASE_SENSITIVITY = { case_sensitivity: ['CASE_SENSITIVE', 'CASE_INSENSITIVE', 'CASE_INSENSITIVE_ASCII'] };

/** For a result as long as the first argument. */
export function sameText({ args: [input] }: CallShape): DataType {
  return input;
}

/**
 * For a result no longer than the first argument. One that can be longer is a `string`: the catalogue's
 * `varchar<L1>` could not hold it.
 */
export function shorterText({ args: [input] }: CallShape): DataType {
  return input.kind === 'varchar' ? input : STRING;
}

/** For a list of pieces of the first argument. */
export function textPieces(call: CallShape): DataType {
  return { kind: 'list', element: { ...shorterText(call), nullable: false }, nullable: false };
}
