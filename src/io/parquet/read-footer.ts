import { MillraceError } from '../../ir/errors.js';
import { type Member, membersOf } from '../../ir/members.js';
import type { Note } from '../../ir/note.js';
import { withNullable } from '../../ir/types.js';
import { viewOf } from '../arrow/buffers/views.js';
import { type FileLocation, type FileSystem, locate, type ReadableFile, withFile } from '../file-system.js';
import { type Trust, trustIn } from './chunk-bounds.js';
import { leavesOf, shapeOf } from './column-shape.js';
import { damaged, decoding } from './damage.js';
import { type ChunkMetadata, decodeMetadata, type Metadata, type SchemaNode } from './metadata.js';
import type { ParquetReadOptions } from './parquet-options.js';
import { settleTypes, type StoredColumn } from './settle-types.js';

export interface ParquetFile {
  readonly path: string;
  readonly version?: string;
  readonly columns: readonly FileColumn[];
  /** In the order of `membersOf`. */
  readonly members: readonly FileColumn[];
  readonly groups: readonly FileGroup[];
  readonly notes: readonly Note[];
}

export interface FileColumn extends StoredColumn {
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

interface CachedFooter {
  readonly footer: Uint8Array;
  /** Those that it was read with, as JSON. */
  readonly options: string;
  readonly file: ParquetFile;
}

/** The footer's length and the magic number. */
const TRAILER = 8;
const MAGIC_LENGTH = 4;
const FIRST_READ = 2 ** 16;
const CACHED_BYTES = 4 * 2 ** 20;

/**
 * Parsed footers, least recently used first. One is used again only if the file's footer has the same bytes. What has
 * been learnt from the file's pages goes with it, so it is never used for the same path in another file system.
 */
const cache = new Map<string, CachedFooter>();
let cachedBytes = 0;
const fileSystemIds = new WeakMap<FileSystem, number>();
let fileSystemCount = 0;

export function readFooter(path: string, files: FileSystem, given: ParquetReadOptions = {}): Promise<ParquetFile> {
  return withFile(files, path, async (source) => {
    const footer = await footerBytes(source, path);
    const key = cacheKey(locate(files, path));
    const [known, options] = [cache.get(key), JSON.stringify([given.int96, given.calendar])];
    const isCurrent = known?.options === options && known.file.version === source.version;
    const file =
      isCurrent && sameBytes(known.footer, footer) ? known.file : await describe(path, footer, source, given);
    remember(key, { footer, options, file });
    return file;
  });
}

async function describe(
  path: string,
  footer: Uint8Array,
  source: ReadableFile,
  options: ParquetReadOptions,
): Promise<ParquetFile> {
  const { metadata, stored, groups } = decoding(path, () => parseFooter(footer, source.byteLength));
  const { root, orders, writer } = metadata;
  const { shapes, notes } = await settleTypes(stored, metadata, options, source);
  const trusted = (column: StoredColumn, node: SchemaNode): FileColumn => {
    const {
      shape: { format },
      firstLeaf,
    } = column;
    return { ...column, trust: format && trustIn(node, format, orders && (orders[firstLeaf] ?? 'unknown'), writer) };
  };
  const columns = stored.map((column, i) => trusted({ ...column, shape: shapes[i] }, root.children[i]));
  const members = membersOf(columns.map(({ name, shape }) => ({ name, type: shape.type }))).map((member) => {
    const column = trusted(...memberIn(columns[member.field], root.children[member.field], member));
    decoding(path, () => checkChunks(column, groups));
    // Writers disagree on whether the null of a struct counts as a null of its fields.
    return { ...column, trust: column.trust && { ...column.trust, nullCount: false } };
  });
  return { path, version: source.version, columns, members, groups, notes };
}

function memberIn(column: StoredColumn, top: SchemaNode, { name, type, path }: Member): [StoredColumn, SchemaNode] {
  let [{ shape, firstLeaf }, node] = [column, top];
  for (const index of path) {
    for (let i = 0; i < index; i++) firstLeaf += leafCount(node.children[i]);
    [shape, node] = [shape.parts[index], node.children[index]];
  }
  const format = shape.format && { ...shape.format, type: withNullable(shape.format.type, type.nullable) };
  return [{ name, shape: { ...shape, type, format }, firstLeaf }, node];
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

function parseFooter(
  footer: Uint8Array,
  fileSize: number,
): { metadata: Metadata; stored: StoredColumn[]; groups: FileGroup[] } {
  let metadata: Metadata;
  try {
    metadata = decodeMetadata(footer);
  } catch (error) {
    throw damaged('its footer cannot be decoded', error);
  }
  const groups = metadata.groups.map(({ rowCount, chunks }, index): FileGroup => {
    // Ranges that tile the file must not miss a row group, wherever it claims to be.
    return { index, rowCount, chunks, midpoint: Math.min(midpointOf(chunks), fileSize - 1) };
  });
  let leaves = 0;
  const stored = metadata.root.children.map((node): StoredColumn => {
    const column = { name: node.name, shape: shapeOf(node), firstLeaf: leaves };
    leaves += leafCount(node);
    return column;
  });
  if (groups.some((group) => group.chunks.length !== leaves)) {
    throw damaged('a row group and the schema differ in their number of columns');
  }
  for (const column of stored) checkChunks(column, groups);
  return { metadata, stored, groups };
}

function midpointOf(chunks: FileGroup['chunks']): number {
  const stored = chunks.filter((chunk) => chunk !== undefined);
  const length = stored.reduce((sum, chunk) => sum + chunk.length, 0);
  return (stored[0]?.start ?? 0) + Math.floor(length / 2);
}

function checkChunks({ name, shape, firstLeaf }: StoredColumn, groups: readonly FileGroup[]): void {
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

function cacheKey({ files, path }: FileLocation): string {
  if (!fileSystemIds.has(files)) fileSystemIds.set(files, fileSystemCount++);
  return `${fileSystemIds.get(files)} ${path}`;
}

function remember(key: string, entry: CachedFooter): void {
  forget(key);
  cache.set(key, entry);
  cachedBytes += entry.footer.length;
  for (const oldest of cache.keys()) {
    if (cachedBytes <= CACHED_BYTES) break;
    forget(oldest);
  }
}

function forget(key: string): void {
  cachedBytes -= cache.get(key)?.footer.length ?? 0;
  cache.delete(key);
}
