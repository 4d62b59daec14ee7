import { MillraceError } from '../../ir/errors.js';
import { viewOf } from '../arrow/buffers/views.js';
import { type FileSystem, type ReadableFile, withFile } from '../file-system.js';
import { type Trust, trustIn } from './chunk-bounds.js';
import { leavesOf, type Shape, shapeOf } from './column-shape.js';
import { damaged, decoding } from './damage.js';
import { type ChunkMetadata, decodeMetadata, type Metadata, type SchemaNode } from './metadata.js';

export interface ParquetFile {
  readonly path: string;
  readonly version?: string;
  readonly columns: readonly FileColumn[];
  readonly groups: readonly FileGroup[];
}

export interface FileColumn {
  readonly name: string;
  readonly shape: Shape;
  /** The position of its first leaf among a row group's chunks. */
  readonly firstLeaf: number;
  /** Only for a flat column that can be read. */
  readonly trust?: Trust;
}

export interface FileGroup {
  readonly index: number;
  readonly rowCount: number;
  /** The position in the file of its middle byte. */
  readonly midpoint: number;
  /** For each leaf; absent where the pages are encrypted or in another file. */
  readonly chunks: readonly (ChunkMetadata | undefined)[];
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
        : decoding(path, () => ({ path, version: source.version, ...parseFooter(footer, source.byteLength) }));
    remember(path, footer, file);
    return file;
  });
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

function parseFooter(footer: Uint8Array, fileSize: number): Pick<ParquetFile, 'columns' | 'groups'> {
  let metadata: Metadata;
  try {
    metadata = decodeMetadata(footer);
  } catch (error) {
    throw damaged('its footer cannot be decoded', error);
  }
  const { root, orders, writer } = metadata;
  const groups = metadata.groups.map(({ rowCount, chunks }, index): FileGroup => {
    // Ranges that tile the file must not miss a row group, wherever it claims to be.
    return { index, rowCount, chunks, midpoint: Math.min(midpointOf(chunks), fileSize - 1) };
  });
  let leaves = 0;
  const columns = root.children.map((node): FileColumn => {
    const shape = shapeOf(node);
    const trust = shape.format && trustIn(node, shape.format, orders && (orders[leaves] ?? 'unknown'), writer);
    const column = { name: node.name, shape, firstLeaf: leaves, trust };
    leaves += leafCount(node);
    return column;
  });
  if (groups.some((group) => group.chunks.length !== leaves)) {
    throw damaged('a row group and the schema differ in their number of columns');
  }
  for (const column of columns) checkChunks(column, groups);
  return { columns, groups };
}

function midpointOf(chunks: FileGroup['chunks']): number {
  const stored = chunks.filter((chunk) => chunk !== undefined);
  const length = stored.reduce((sum, chunk) => sum + chunk.length, 0);
  return (stored[0]?.start ?? 0) + Math.floor(length / 2);
}

function checkChunks({ name, shape, firstLeaf }: FileColumn, groups: readonly FileGroup[]): void {
  const leaves = leavesOf(shape);
  if (leaves.some((leaf) => !leaf.format)) return;
  for (const { index, rowCount, chunks } of groups) {
    for (const [at, { format, repetition }] of leaves.entries()) {
      const chunk = chunks[firstLeaf + at];
      if (!chunk) continue;
      const hasItsRows = repetition > 0 && rowCount > 0 ? chunk.valueCount >= rowCount : chunk.valueCount === rowCount;
      if (chunk.physical !== format!.physical || !hasItsRows) {
        throw damaged(`row group ${index} disagrees with the rest of the footer about column "${name}"`);
      }
    }
  }
}

function leafCount({ physical, children }: SchemaNode): number {
  return children.reduce((sum, child) => sum + leafCount(child), Number(!!physical));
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
