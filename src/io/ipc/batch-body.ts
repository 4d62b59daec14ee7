import { aligned } from '../arrow/buffers/views.js';
import { type Unpack, unpackerFor } from './compression.js';
import { bounded, damaged } from './damage.js';
import { type FlatTable, int64At } from './flat-table.js';
import { type Message, V5 } from './messages.js';
import type { StoredField } from './stored-schema.js';
import type { StoredType } from './stored-type.js';

/** One array of a batch. Its buffers are in the format's order, validity first, and start at a multiple of 8 bytes. */
export interface StoredArray<Buffer = Uint8Array> {
  readonly field: StoredField;
  readonly length: number;
  readonly nullCount: number;
  readonly buffers: readonly Buffer[];
  readonly children: readonly StoredArray<Buffer>[];
}

interface Region {
  readonly start: number;
  readonly end: number;
}

export interface BatchBody {
  readonly rowCount: number;
  /** Reads and decompresses the buffers of one column. */
  load(column: number): Promise<StoredArray>;
}

const BATCH = { length: 0, nodes: 1, buffers: 2, compression: 3, variadicCounts: 4 };
const MAX_LENGTH = 2 ** 31 - 1;
const BUFFER_COUNTS: Readonly<Record<StoredType['kind'], number>> = {
  ...{ null: 0, bits: 2, fixed: 2, runs: 3, views: 2 },
  ...{ list: 2, map: 2, 'list view': 3, 'fixed list': 1, struct: 1 },
  ...{ 'run ends': 0, 'sparse union': 1, 'dense union': 2 },
};

export function rowCountOf(batch: FlatTable): number {
  return bounded(Number(batch.long(BATCH.length)), MAX_LENGTH, 'the length of a batch');
}

/** Checks the record batch that a message holds against the fields, and reads none of its body yet. */
export function openBatch(message: Message, batch: FlatTable, fields: readonly StoredField[]): BatchBody {
  const rowCount = rowCountOf(batch);
  const columns = locateArrays(message, batch, fields);
  const uneven = columns.find((column) => column.length !== rowCount);
  if (uneven) throw damaged(`"${uneven.field.name}" has ${uneven.length} rows in a batch of ${rowCount}`);
  return {
    rowCount,
    async load(column: number): Promise<StoredArray> {
      const regions = regionsOf(columns[column]);
      const end = regions.reduce((last, region) => Math.max(last, region.end), 0);
      const start = regions.reduce((first, region) => Math.min(first, region.start), end);
      const unpack = await unpackerFor(batch.table(BATCH.compression));
      return fill(columns[column], await message.readBody(start, end), start, unpack);
    },
  };
}

function locateArrays(message: Message, batch: FlatTable, fields: readonly StoredField[]): StoredArray<Region>[] {
  const nodes = batch.structs(BATCH.nodes, 16, (view, at) => {
    const length = bounded(int64At(view, at), MAX_LENGTH, 'the length of an array');
    return { length, nullCount: int64At(view, at + 8) };
  });
  const regions = batch.structs(BATCH.buffers, 16, (view, at): Region => {
    const length = bounded(int64At(view, at + 8), message.bodyLength, 'the length of a buffer');
    const start = length && bounded(int64At(view, at), message.bodyLength - length, 'the position of a buffer');
    return { start, end: start + length };
  });
  const variadicCounts = batch.structs(BATCH.variadicCounts, 8, (view, at) =>
    bounded(int64At(view, at), regions.length, 'a count of buffers'),
  );
  const mismatch = (): Error => damaged(`the batch at byte ${message.position} does not match the schema`);
  let [node, region, variadic] = [0, 0, 0];
  const locate = (field: StoredField): StoredArray<Region> => {
    const { kind } = field.stored;
    let count = BUFFER_COUNTS[kind];
    if (kind === 'views') count += variadicCounts[variadic++];
    // Unions had a validity bitmap before V5.
    if (kind.endsWith('union') && message.version < V5) count++;
    if (!(node < nodes.length && region + count <= regions.length)) throw mismatch();
    const buffers = regions.slice(region, (region += count));
    const { length, nullCount: stated } = nodes[node++];
    // Arrow JS leaves the count of the null type at -1.
    const nullCount = kind === 'null' ? length : bounded(stated, length, 'a count of nulls');
    return { field, length, nullCount, buffers, children: field.children.map(locate) };
  };
  const columns = fields.map(locate);
  if (node < nodes.length || region < regions.length) throw mismatch();
  return columns;
}

function regionsOf({ buffers, children }: StoredArray<Region>): Region[] {
  return buffers.filter(({ start, end }) => end > start).concat(children.flatMap(regionsOf));
}

function fill(array: StoredArray<Region>, bytes: Uint8Array, base: number, unpack: Unpack): StoredArray {
  const contents = ({ start, end }: Region): Uint8Array =>
    end > start ? aligned(unpack(bytes.subarray(start - base, end - base)), 8) : new Uint8Array();
  const children = array.children.map((child) => fill(child, bytes, base, unpack));
  return { ...array, buffers: array.buffers.map(contents), children };
}
