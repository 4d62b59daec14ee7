import type { ColumnMetaData, FileMetaData, SchemaElement, SchemaTree } from 'hyparquet';
import { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
import { MillraceError } from '../../ir/errors.js';
import type { Field } from '../../ir/types.js';
import { viewOf } from '../arrow/buffers/views.js';
import { type FileSystem, type ReadableFile, withFile } from '../file-system.js';
import { type ColumnFormat, columnType, formatOf } from './column-format.js';
import { damaged, decoding } from './damage.js';

export interface ParquetFile {
  readonly path: string;
  readonly version?: string;
  readonly columns: readonly FileColumn[];
  /** For each row group. */
  readonly rowCounts: readonly number[];
}

export interface FileColumn extends Field {
  readonly element: SchemaElement;
  /** Absent when the column cannot be read. */
  readonly format?: ColumnFormat;
  /** For each row group; absent where the pages are encrypted or in another file. */
  readonly chunks: readonly (ColumnMetaData | undefined)[];
}

/** The footer's length and the magic number. */
const TRAILER = 8;
const MAGIC_LENGTH = 4;
const FIRST_READ = 2 ** 16;
const CACHED_BYTES = 4 * 2 ** 20;

/** Parsed footers, least recently used first. One is used again only if the file's footer has the same bytes. */
const cache = new Map<string, { readonly footer: Uint8Array; readonly file: ParquetFile }>();
let cachedBytes = 0;

export function readFooter(path: string, files: FileSystem): Promise<ParquetFile> {
  return withFile(files, path, async (source) => {
    const footer = await footerBytes(source, path);
    const known = cache.get(path);
    const file =
      known && known.file.version === source.version && sameBytes(known.footer, footer)
        ? known.file
        : decoding(path, () => ({ path, version: source.version, ...parseFooter(footer) }));
    remember(path, footer, file);
    return file;
  });
}

/** Where a column chunk's pages start. Some writers give a dictionary offset of 0 for none. */
export function firstPageOffset({
  dictionary_page_offset: dictionary,
  data_page_offset: data,
}: ColumnMetaData): number {
  return Number(dictionary && dictionary < data ? dictionary : data);
}

async function footerBytes(source: ReadableFile, path: string): Promise<Uint8Array> {
  const size = source.byteLength;
  if (size === 0) throw new MillraceError('invalid_data', `${path} is empty, so it is not a Parquet file`);
  const tail = await source.slice(Math.max(0, size - FIRST_READ), size);
  const magic = String.fromCharCode(...tail.subarray(-MAGIC_LENGTH));
  if (magic === 'PARE') throw new MillraceError('unsupported', `${path} is an encrypted Parquet file`);
  if (magic !== 'PAR1' || size < TRAILER + MAGIC_LENGTH) {
    const head = String.fromCharCode(...(await source.slice(0, Math.min(size, MAGIC_LENGTH))));
    const fault = head === 'PAR1' ? 'is truncated: its Parquet footer is missing' : 'is not a Parquet file';
    throw new MillraceError('invalid_data', `${path} ${fault}`);
  }
  const length = viewOf(tail).getUint32(tail.length - TRAILER, true) + TRAILER;
  if (length + MAGIC_LENGTH > size) {
    throw new MillraceError('invalid_data', `${path} is damaged: its Parquet footer is longer than the file`);
  }
  return length <= tail.length ? new Uint8Array(tail.subarray(-length)) : source.slice(size - length, size);
}

const asStored = <T>(value: T): T => value;

/** Keeps hyparquet from turning statistics into dates and strings. */
const parsers = {
  dateFromDays: asStored,
  timestampFromMilliseconds: asStored,
  timestampFromMicroseconds: asStored,
  timestampFromNanoseconds: asStored,
  stringFromBytes: asStored,
  uuidFromBytes: asStored,
};

function parseFooter(footer: Uint8Array): Pick<ParquetFile, 'columns' | 'rowCounts'> {
  let metadata: FileMetaData;
  let root: SchemaTree;
  try {
    metadata = parquetMetadata(footer, { parsers, geoparquet: false });
    root = parquetSchema(metadata);
  } catch (error) {
    throw damaged('its footer cannot be decoded', error);
  }
  const rowCounts = metadata.row_groups.map((group) => Number(group.num_rows));
  if (!rowCounts.every((count) => Number.isSafeInteger(count) && count >= 0)) throw damaged('a row count is invalid');
  let leaves = 0;
  const columns = root.children.map((node): FileColumn => {
    const { element } = node;
    const format = formatOf(node);
    const stored = format ? metadata.row_groups.map((group) => group.columns[leaves]) : [];
    leaves += leafCount(node);
    const chunks = stored.map((chunk, group) => {
      if (chunk?.file_path || chunk?.crypto_metadata) return undefined;
      const details = chunk?.meta_data;
      if (details?.type !== element.type || Number(details?.num_values) !== rowCounts[group]) {
        throw damaged(`row group ${group} disagrees with the rest of the footer about column "${element.name}"`);
      }
      return details;
    });
    if (element.name === undefined) throw damaged('a column has no name');
    return { name: element.name, type: columnType(node), element, format, chunks };
  });
  if (metadata.row_groups.some((group) => group.columns.length !== leaves)) {
    throw damaged('a row group and the schema differ in their number of columns');
  }
  return { columns, rowCounts };
}

function leafCount({ element, children }: SchemaTree): number {
  return children.length === 0 ? Number(!!element.type) : children.reduce((sum, child) => sum + leafCount(child), 0);
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function remember(path: string, footer: Uint8Array, file: ParquetFile): void {
  forget(path);
  cache.set(path, { footer, file });
  cachedBytes += footer.length;
  for (const oldest of cache.keys()) {
    if (cachedBytes <= CACHED_BYTES) break;
    forget(oldest);
  }
}

function forget(path: string): void {
  cachedBytes -= cache.get(path)?.footer.length ?? 0;
  cache.delete(path);
}
