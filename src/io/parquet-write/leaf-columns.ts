import { layoutOf, NO_VALUES, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { gather } from '../arrow/buffers/gather.js';
import { type Group, type Leaf, placeOf, type SchemaNode } from './file-schema.js';
import type { SmallIntegers } from './run-length.js';

/** What one row group holds for one leaf: an entry for each value, null and empty list. */
export interface LeafColumn {
  readonly leaf: Leaf;
  readonly entries: number;
  /** Absent when the leaf is in no list. */
  readonly repetitions?: SmallIntegers;
  /** Absent when the leaf always has a value. */
  readonly definitions?: SmallIntegers;
  /** The values alone, in the layout of the leaf's type. */
  readonly present: Vector;
  readonly presentCount: number;
}

/** The entries of a node, which all leaves below it share. */
interface Entries {
  /** The row of the node's vector, or `~definition` for an entry that ends above it: at a null or an empty list. */
  readonly rows: Int32Array;
  readonly repetitions?: Uint32Array;
}

/** Takes a column apart into its leaves. */
export function leafColumns(node: SchemaNode, vector: Vector, rowCount: number): LeafColumn[] {
  if (!('children' in node) && !vector.validity?.includes(0)) {
    const definitions = node.defined > 0 ? new Uint8Array(rowCount).fill(1) : undefined;
    const present = { ...vector, validity: undefined };
    return [{ leaf: node, entries: rowCount, definitions, present, presentCount: rowCount }];
  }
  const rows = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) rows[row] = row;
  return shred(node, vector, { rows });
}

function shred(node: SchemaNode, vector: Vector, above: Entries): LeafColumn[] {
  const entries = vector.validity ? { ...above, rows: endAtNulls(node, vector.validity, above.rows) } : above;
  if (!('children' in node)) return [leafColumn(node, vector, entries)];
  const children = vector.children!;
  if (!node.annotation) return node.children.flatMap((child, i) => shred(child, children[i], entries));
  // The repeated group is a struct: of a list's element, or of a map's key and value.
  const items = node.annotation === 'LIST' ? { values: NO_VALUES, children } : children[0];
  return shred(node.children[0], items, elementsOf(node, vector.offsets!, entries));
}

function endAtNulls(node: SchemaNode, validity: Uint8Array, above: Int32Array): Int32Array {
  const rows = above.slice();
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0 || validity[rows[i]] === 1) continue;
    if (node.repetition !== 'OPTIONAL') throw forbiddenNull(node);
    rows[i] = ~(node.defined - 1);
  }
  return rows;
}

function elementsOf({ defined, depth }: Group, offsets: Int32Array, lists: Entries): Entries {
  let count = 0;
  for (let i = 0; i < lists.rows.length; i++) {
    const row = lists.rows[i];
    count += row < 0 ? 1 : Math.max(1, offsets[row + 1] - offsets[row]);
  }
  const rows = new Int32Array(count);
  const repetitions = new Uint32Array(count).fill(depth + 1);
  for (let i = 0, at = 0; at < count; i++) {
    const row = lists.rows[i];
    repetitions[at] = lists.repetitions?.[i] ?? 0;
    if (row < 0) rows[at++] = row;
    else if (offsets[row] === offsets[row + 1]) rows[at++] = ~defined;
    else for (let element = offsets[row]; element < offsets[row + 1]; element++) rows[at++] = element;
  }
  return { rows, repetitions };
}

function leafColumn(leaf: Leaf, vector: Vector, { rows, repetitions }: Entries): LeafColumn {
  const definitions = leaf.defined < 256 ? new Uint8Array(rows.length) : new Uint32Array(rows.length);
  const kept = new Int32Array(rows.length);
  let presentCount = 0;
  for (let i = 0; i < rows.length; i++) {
    definitions[i] = rows[i] < 0 ? ~rows[i] : leaf.defined;
    if (rows[i] >= 0) kept[presentCount++] = rows[i];
  }
  return {
    leaf,
    entries: rows.length,
    repetitions,
    definitions: leaf.defined > 0 ? definitions : undefined,
    present: gather({ ...vector, validity: undefined }, layoutOf(leaf.type), kept.subarray(0, presentCount)),
    presentCount,
  };
}

function forbiddenNull(node: SchemaNode): MillraceError {
  return new MillraceError('invalid_data', 'Parquet cannot hold a null as a map key or in a required column', {
    place: placeOf(node),
  });
}
