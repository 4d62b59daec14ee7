import { viewOf } from '../arrow/buffers/views.js';

const POLYNOMIAL = 0xedb88320;

let made: Int32Array | undefined;

/**
 * The checksum of gzip and of Parquet pages, as a signed number. The usual package for it is CommonJS, which a worker
 * cannot import under a development server. `before` is the checksum of the bytes that came before these.
 */
export function crc32(bytes: Uint8Array, before = 0): number {
  const table = (made ??= makeTable());
  const view = viewOf(bytes);
  let crc = ~before;
  let at = 0;
  for (const last = bytes.length - 16; at <= last; at += 16) {
    crc =
      ofWord(table, view.getInt32(at, true) ^ crc, 12) ^
      ofWord(table, view.getInt32(at + 4, true), 8) ^
      ofWord(table, view.getInt32(at + 8, true), 4) ^
      ofWord(table, view.getInt32(at + 12, true), 0);
  }
  for (; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}

/** The remainder of four bytes that `zeros` zero bytes follow. */
function ofWord(table: Int32Array, word: number, zeros: number): number {
  return (
    table[256 * (zeros + 3) + (word & 255)] ^
    table[256 * (zeros + 2) + ((word >>> 8) & 255)] ^
    table[256 * (zeros + 1) + ((word >>> 16) & 255)] ^
    table[256 * zeros + (word >>> 24)]
  );
}

/** At `256 * zeros + byte`, the remainder of that byte followed by up to 15 zero bytes. */
function makeTable(): Int32Array {
  const table = new Int32Array(256 * 16);
  for (let byte = 0; byte < 256; byte++) {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    table[byte] = remainder;
  }
  for (let at = 256; at < table.length; at++) table[at] = table[table[at - 256] & 255] ^ (table[at - 256] >>> 8);
  return table;
}
