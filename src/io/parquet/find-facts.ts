import { MillraceError } from '../../ir/errors.js';
import { contains, type Range, rangeOf } from '../../ir/types.js';
import { decodeText } from '../../ir/value-bytes.js';
import { toInteger } from '../../ir/values.js';
import { allInOrder } from '../all-in-order.js';
import { type FileSystem, type ReadableFile, withFile } from '../file-system.js';
import { type ColumnFacts, MOST_ENTRIES, unionOfRanges } from '../format/column-facts.js';
import { chunkBounds } from './chunk-bounds.js';
import type { ColumnFormat } from './column-format.js';
import { decoding } from './damage.js';
import type { ChunkMetadata } from './metadata.js';
import type { FileColumn, FileGroup, ParquetFile } from './read-footer.js';

const LONGEST_ENTRY = 256;
/** The largest dictionary page, as stored, that is read before a query starts. */
const LARGEST_PAGE = 2 ** 15;
/** Beyond this, reading every dictionary would delay a query that needs few row groups. */
const MOST_GROUPS = 1024;
const READS_AT_ONCE = 16;

/** Lasts as long as the parsed footer does. */
const remembered = new WeakMap<FileColumn, ColumnFacts | undefined>();

/** What the footer and the dictionary pages say of a flat column's values in some row groups. */
export async function columnFacts(
  file: ParquetFile,
  column: FileColumn,
  groups: readonly FileGroup[],
  files: FileSystem,
): Promise<ColumnFacts | undefined> {
  const lasts = file.version !== undefined && groups.length === file.groups.filter(({ rowCount }) => rowCount).length;
  if (lasts && remembered.has(column)) return remembered.get(column);
  const facts = await findFacts(file, column, groups, files);
  if (lasts) remembered.set(column, facts);
  return facts;
}

async function findFacts(
  { path, version }: ParquetFile,
  { shape: { format }, firstLeaf, trust }: FileColumn,
  groups: readonly FileGroup[],
  files: FileSystem,
): Promise<ColumnFacts | undefined> {
  const chunks = groups.map((group) => group.chunks[firstLeaf]);
  if (!format || !trust || !chunks.every((chunk) => chunk !== undefined)) return undefined;
  const bounds = chunks.map((chunk) => chunkBounds(chunk, format, trust));
  const hasNulls = bounds.some((each) => each.hasNulls !== false);
  if (bounds.every((each) => each.hasValues === false)) return { hasNulls, isEmpty: true };
  const whole = rangeOf(format.type);
  if (whole) {
    const ranges = bounds
      .filter((each) => each.hasValues !== false)
      .map(({ min, max }): Range | undefined =>
        min === undefined || max === undefined ? undefined : { min: toInteger(min), max: toInteger(max) },
      );
    const range = unionOfRanges(ranges);
    return { hasNulls, range: range && contains(whole, range) ? range : undefined };
  }
  const filled = chunks.filter((_, i) => bounds[i].hasValues !== false);
  const isSmall = ({ onlyDictionary }: ChunkMetadata): boolean => (onlyDictionary ?? Infinity) <= LARGEST_PAGE;
  // Where reads may be slow, as over a network, only one round of them is worth it.
  const mostGroups = files.isPortable?.(path) ? MOST_GROUPS : READS_AT_ONCE;
  if (format.type.kind !== 'string' || filled.length > mostGroups || !filled.every(isSmall)) return { hasNulls };
  const entries = await withFile(files, path, async (source) =>
    source.version === version ? readEntries(source, filled, format) : undefined,
  );
  return { hasNulls, entries };
}

/** The entries of all the chunks' dictionaries, if they are few and short. */
async function readEntries(
  file: ReadableFile,
  chunks: readonly ChunkMetadata[],
  format: ColumnFormat,
): Promise<Set<string> | undefined> {
  const entries = new Set<string>();
  for (let first = 0; first < chunks.length; first += READS_AT_ONCE) {
    const batch = chunks.slice(first, first + READS_AT_ONCE);
    for (const found of await allInOrder(batch.map((chunk) => entriesOf(file, chunk, format)))) {
      for (const entry of found ?? []) entries.add(entry);
      if (!found || entries.size > MOST_ENTRIES) return undefined;
    }
  }
  return entries;
}

async function entriesOf(
  file: ReadableFile,
  chunk: ChunkMetadata,
  format: ColumnFormat,
): Promise<string[] | undefined> {
  const end = chunk.start + chunk.onlyDictionary!;
  if (end > file.byteLength) return undefined;
  const bytes = await file.slice(chunk.start, end);
  const [{ loadCodec }, { readDictionaryPage }, { loadEncodings }] = await Promise.all([
    import('./codecs.js'),
    import('./page-reader.js'),
    import('./stored-values.js'),
  ]);
  const decompress = await loadCodec(chunk.codec);
  await loadEncodings(bytes);
  try {
    const { values, offsets } = decoding('', () => readDictionaryPage(bytes, format, decompress));
    const ends = offsets!.subarray(1);
    if (ends.length > MOST_ENTRIES || ends.some((stop, i) => stop - offsets![i] > LONGEST_ENTRY)) return undefined;
    return Array.from(ends, (stop, i) => decodeText(values, offsets![i], stop));
  } catch (error) {
    // The scan reports damage, if it comes to this row group.
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}
