import type { FunctionBuilder, Variable } from '../../../wasm/function-builder.js';
import { type I32, i32, type V128 } from '../../../wasm/operands.js';

/** In place of an address or a truth value: the row is left to the plain definition. */
export const UNSURE = -1;

export function code(character: string): number {
  return character.charCodeAt(0);
}

/** Whether a byte is one of the characters. */
export function isAny(byte: I32, characters: string): I32 {
  return Array.from(characters, (each) => byte.eq(code(each))).reduce((a, b) => a.or(b));
}

/** All ones in each of 16 bytes that is one of the characters. */
export function areAny(block: V128, characters: string): V128 {
  return Array.from(characters, (each) => block.equalBytes(i32(code(each)).splatBytes())).reduce((a, b) => a.or(b));
}

export function isDigit(byte: I32): I32 {
  return byte.sub(code('0')).ltU(10);
}

/** `{` differs from `[`, and `}` from `]`, in one bit. */
export function isOpening(byte: I32): I32 {
  return byte.or(0x20).eq(code('{'));
}

export function isClosing(byte: I32): I32 {
  return byte.or(0x20).eq(code('}'));
}

export function advance(at: Variable<I32>, count: I32 | number = 1): void {
  at.set(at.add(count));
}

/** In a valid text, before a token. */
export function skipSpace(fn: FunctionBuilder, at: Variable<I32>): void {
  fn.while(at.loadByte().leU(code(' ')), () => advance(at));
}
