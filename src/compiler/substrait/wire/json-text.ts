import { MillraceError, messageOf } from '../../../ir/errors.js';
import { unshared } from '../../../ir/shared-bytes.js';
import type { Steps } from '../../../ir/steps.js';
import { invalid } from '../plan-errors.js';
import { parseLargeJson, quoteLongInteger } from './large-json.js';

const BYTE_ORDER_MARK = '\uFEFF';
/** `JSON.parse` takes a few milliseconds for this many characters. */
const LARGE_TEXT = 2 ** 18;
const LONG_INTEGER = /[:,[]\s*-?\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** The text of bytes that begin like a JSON object, in UTF-8 or UTF-16. */
export function jsonTextOf(bytes: Uint8Array): string | undefined {
  const encoding = encodingOf(bytes);
  if (!/^[ \t\r\n]*\{/.test(new TextDecoder(encoding).decode(bytes.slice(0, 1024)))) return undefined;
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(unshared(bytes));
  } catch (cause) {
    throw new MillraceError('invalid_plan', `the plan is cut off or is not valid ${encoding} text`, { cause });
  }
}

/** Parses JSON. An integer too long for a double comes back as a string, which protobuf reads exactly. */
export function* parseJson(source: string): Steps<unknown> {
  const text = source.startsWith(BYTE_ORDER_MARK) ? source.slice(1) : source;
  if (!/\S/.test(text)) throw invalid('the plan is empty', '');
  const large = text.length > LARGE_TEXT ? yield* parseLargeJson(text) : undefined;
  if (large !== undefined) return large;
  try {
    const json: unknown = JSON.parse(text);
    return LONG_INTEGER.test(text) ? JSON.parse(text.replace(STRING_OR_NUMBER, quoteLongInteger)) : json;
  } catch (cause) {
    const detail = messageOf(cause).replace(/\s+/g, ' ');
    throw new MillraceError('invalid_plan', `the plan is cut off or is not valid JSON: ${detail}`, { cause });
  }
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return 'utf-8';
}
