import { MillraceError } from '../../ir/errors.js';
import type { ReadableFile } from '../file-system.js';
import { loadCodec } from './codecs.js';
import type { ColumnFormat } from './column-format.js';
import type { Levels } from './column-shape.js';
import { decoding } from './damage.js';
import { int96Needs } from './int96.js';
import { readLevels } from './levels.js';
import type { ChunkMetadata } from './metadata.js';
import { PageReader } from './page-reader.js';
import { loadEncodings } from './stored-values.js';

/** Enough for a dictionary and some pages. INT96 has no statistics, and a file must open quickly. */
const SAMPLE_BYTES = 2 ** 22;

const RAW: ColumnFormat = { physical: 'INT96', width: 12, type: { kind: 'fixedbinary', length: 12, nullable: true } };

/**
 * Whether the first values of an INT96 leaf are best read as nanoseconds. Otherwise microseconds are, since these
 * files often use 9999-12-31 for "never". A later value that does not fit the choice is an error.
 */
export async function needsNanoseconds(
  file: ReadableFile,
  levels: Levels,
  chunks: readonly ChunkMetadata[],
): Promise<boolean> {
  let [hasDigits, left] = [false, SAMPLE_BYTES];
  try {
    for (const { codec, start, length, valueCount } of chunks) {
      if (left <= 0 || start + length > file.byteLength) break;
      const decompress = await loadCodec(codec);
      const bytes = await file.slice(start, start + Math.min(length, left));
      await loadEncodings(bytes);
      left -= Math.max(length, SAMPLE_BYTES / 64);
      const pages = new PageReader({ bytes, format: RAW, levels, decompress, valueCount, place: '' });
      while (!pages.isDone) {
        const { digits, years } = decoding('', () => int96Needs(nextValues(pages, levels)));
        if (years) return false;
        hasDigits ||= digits;
      }
    }
  } catch (error) {
    // The sample may end within a page, and the scan reports real damage.
    if (!(error instanceof MillraceError) || error.code === 'io' || error.code === 'cancelled') throw error;
  }
  return hasDigits;
}

function nextValues(pages: PageReader, levels: Levels): Uint8Array {
  const { header, definition, data } = pages.next();
  const defined = readLevels(definition, levels.definition, header.count);
  const present = defined.reduce((count, level) => count + Number(level === levels.definition), 0);
  return pages.decodeValues(data, header.encoding, present).values.subarray(0, RAW.width * present);
}
