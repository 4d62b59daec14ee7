import { isBinary, isText, simpleType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { matching } from '../../parameters.js';

export type Integer = number | bigint;

export const I32 = simpleType('i32');
export const BINARY = simpleType('binary');

export const binary = matching('binary', isBinary);
/** Text stands for its UTF-8. */
export const textOrBinary = matching('text or binary', (type) => isText(type) || isBinary(type));

const encoder = new TextEncoder();

export function bytesOf(value: Value): Uint8Array {
  return typeof value === 'string' ? encoder.encode(value) : (value as Uint8Array);
}
