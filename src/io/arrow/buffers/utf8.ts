import type { Vector } from '../../../ir/chunk.js';
import { MillraceError } from '../../../ir/errors.js';

/** Throws unless each non-null value is well-formed UTF-8 by itself. The offsets must be sound. */
export function checkUtf8({ validity, values, offsets }: Vector): void {
  const count = offsets!.length - 1;
  if (isAscii(values.subarray(offsets![0], offsets![count]))) return;
  for (let row = 0; row < count; row++) {
    if (!isUtf8(values, offsets![row], offsets![row + 1]) && validity?.[row] !== 0) {
      throw new MillraceError('invalid_data', 'a text value is not valid UTF-8');
    }
  }
}

function isAscii(bytes: Uint8Array): boolean {
  const head = Math.min(-bytes.byteOffset & 3, bytes.length);
  const wordCount = ((bytes.length - head) >>> 4) << 2;
  let seen = 0;
  if (wordCount > 0) {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset + head, wordCount);
    for (let i = 0; i < wordCount; i += 4) seen |= words[i] | words[i + 1] | words[i + 2] | words[i + 3];
  }
  for (let i = 0; i < head; i++) seen |= bytes[i];
  for (let i = head + 4 * wordCount; i < bytes.length; i++) seen |= bytes[i];
  return (seen & 0x80808080) === 0;
}

function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end;) {
    const lead = bytes[at++];
    if (lead < 0x80) continue;
    const next = at + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
    if (lead < 0xc2 || lead > 0xf4 || next > end) return false;
    // The second byte rules out overlong forms, surrogates and code points above U+10FFFF.
    const second = bytes[at++];
    if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return false;
    if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return false;
    while (at < next) if ((bytes[at++] & 0xc0) !== 0x80) return false;
  }
  return true;
}
