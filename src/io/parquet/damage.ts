import { messageOf, MillraceError, placed } from '../../ir/errors.js';

export const VALUES = "a page's run of values";

export function damaged(reason: string, cause?: unknown): MillraceError {
  return new MillraceError('invalid_data', `damaged Parquet file: ${reason}`, { cause });
}

/** Runs a decoder. Libraries and typed arrays report bad bytes with plain errors, which become ours here. */
export function decoding<T>(place: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw placed(error instanceof MillraceError ? error : damaged(messageOf(error), error), place);
  }
}

/** The `length` bytes from `start`, all of which must be there. */
export function section(bytes: Uint8Array, start: number, length: number, what: string): Uint8Array {
  if (!(length >= 0 && start + length <= bytes.length)) throw damaged(`${what} is cut short`);
  return bytes.subarray(start, start + length);
}

export function columnPlace(path: string, column: string): string {
  return `${path}, column "${column}"`;
}
