import { type Chunk, layoutOf, layoutTreeOf } from '../../ir/chunk.js';
import { concatChunks } from '../../ir/concat-vectors.js';
import { type Field, isBinary } from '../../ir/types.js';
import { valueReader } from '../../ir/vector-values.js';
import { toText } from '../../values/to-text.js';
import { gather } from '../arrow/buffers/gather.js';
import type { PartitionFlavor } from '../dataset/partitioning.js';
import { escapedBytes, folderName } from './folder-name.js';
import { groupRows } from './group-rows.js';

/** Which of the input's columns name the folders, and which go into the files. */
export interface ColumnRoles {
  readonly fields: readonly Field[];
  readonly keys: readonly number[];
  readonly stored: readonly number[];
  readonly flavor: PartitionFlavor;
}

/** The stored columns of each partition's rows, in order. Each part has its own buffers, to be freed by itself. */
export function* splitRows<Partition>(
  chunks: readonly Chunk[],
  { fields, keys, stored, flavor }: ColumnRoles,
  partitionAt: (folders: readonly string[]) => Partition,
): Generator<[Partition, Chunk]> {
  const layouts = fields.map(({ type }) => layoutTreeOf(type));
  const { rowCount, vectors } = concatChunks(chunks, layouts);
  const namers = keys.map((key) => {
    const { name, type } = fields[key];
    const read = valueReader(vectors[key], type);
    return (row: number): string => {
      const value = read(row);
      if (value === null) return folderName(flavor, name, null);
      return folderName(flavor, name, isBinary(type) ? escapedBytes(value as Uint8Array) : toText(value, type));
    };
  });
  const partitionOf = (row: number): Partition => partitionAt(namers.map((nameOf) => nameOf(row)));
  const keyLayouts = keys.map((key) => layoutOf(fields[key].type));
  const groups = keys.length > 0 ? groupRows(pick(vectors, keys), keyLayouts, rowCount, partitionOf) : undefined;
  if (!groups || groups.size === 1) return yield [partitionOf(0), { rowCount, vectors: pick(vectors, stored) }];
  for (const [partition, rows] of groups) {
    yield [partition, { rowCount: rows.length, vectors: stored.map((i) => gather(vectors[i], layouts[i], rows)) }];
  }
}

function pick<T>(items: readonly T[], positions: readonly number[]): T[] {
  return positions.map((position) => items[position]);
}
