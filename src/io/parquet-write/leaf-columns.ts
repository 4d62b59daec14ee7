import { LAYOUT_WIDTH, layoutOf, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import type { DataType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { valueReader, vectorFromValues } from '../../ir/vector-values.js';
import { countSet } from '../arrow/buffers/bits.js';
import { type Leaf, leavesOf, placeOf, type SchemaNode } from './file-schema.js';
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

/** Takes a column apart into its leaves. */
export function leafColumns(node: SchemaNode, type: DataType, vector: Vector, rows: number): LeafColumn[] {
  if (!('children' in node)) return [flatColumn(node, vector, rows)];
  const leaves = leavesOf(node);
  const sinks = new Map(leaves.map((leaf): [Leaf, Sink] => [leaf, { repetitions: [], definitions: [], values: [] }]));
  const shred = shredder(node, sinks);
  const read = valueReader(vector, type);
  for (let row = 0; row < rows; row++) shred(read(row), 0);
  return Array.from(sinks, ([leaf, { repetitions, definitions, values }]) => ({
    leaf,
    entries: definitions.length,
    repetitions: leaf.depth > 0 ? new Uint32Array(repetitions) : undefined,
    definitions: leaf.defined > 0 ? new Uint32Array(definitions) : undefined,
    present: vectorFromValues(values, leaf.type),
    presentCount: values.length,
  }));
}

function flatColumn(leaf: Leaf, vector: Vector, rows: number): LeafColumn {
  const presentCount = vector.validity ? countSet(vector.validity, rows) : rows;
  const optional = leaf.repetition === 'OPTIONAL';
  if (presentCount < rows && !optional) throw forbiddenNull(leaf);
  return {
    leaf,
    entries: rows,
    definitions: optional ? (vector.validity ?? new Uint8Array(rows).fill(1)) : undefined,
    present: presentCount === rows ? { ...vector, validity: undefined } : withoutNulls(vector, leaf.type, presentCount),
    presentCount,
  };
}

function withoutNulls({ validity, values, offsets }: Vector, type: DataType, count: number): Vector {
  const width = LAYOUT_WIDTH[layoutOf(type)];
  const kept = new Uint8Array(offsets ? offsets.at(-1)! - offsets[0] : count * width);
  const keptOffsets = offsets && new Int32Array(count + 1);
  for (let row = 0, index = 0, write = 0; index < count; row++) {
    if (validity![row] === 0) continue;
    const end = offsets ? offsets[row + 1] : (row + 1) * width;
    for (let read = offsets ? offsets[row] : row * width; read < end; read++) kept[write++] = values[read];
    index++;
    if (keptOffsets) keptOffsets[index] = write;
  }
  return { values: kept, offsets: keptOffsets };
}

interface Sink {
  readonly repetitions: number[];
  readonly definitions: number[];
  readonly values: Value[];
}

type Shred = (value: Value, repetition: number) => void;

function shredder(node: SchemaNode, sinks: ReadonlyMap<Leaf, Sink>): Shred {
  const below = leavesOf(node).map((leaf) => sinks.get(leaf)!);
  const mark = (repetition: number, definition: number): void => {
    for (const { repetitions, definitions } of below) {
      repetitions.push(repetition);
      definitions.push(definition);
    }
  };
  const children = 'children' in node ? node.children.map((child) => shredder(child, sinks)) : [];
  const shredPresent: Shred = (value, repetition) => {
    if (!('children' in node)) {
      mark(repetition, node.defined);
      below[0].values.push(value);
      return;
    }
    const parts = value as readonly Value[];
    if (!node.annotation) children.forEach((shred, index) => shred(parts[index], repetition));
    else if (parts.length === 0) mark(repetition, node.defined);
    else {
      // The repeated group is a struct: of a list's element, or of a map's key and value.
      const entries = node.annotation === 'LIST' ? parts.map((element) => [element]) : parts;
      entries.forEach((entry, index) => children[0](entry, index === 0 ? repetition : node.depth + 1));
    }
  };
  return (value, repetition) => {
    if (value !== null) shredPresent(value, repetition);
    else if (node.repetition === 'OPTIONAL') mark(repetition, node.defined - 1);
    else throw forbiddenNull(node);
  };
}

function forbiddenNull(node: SchemaNode): MillraceError {
  return new MillraceError('invalid_data', 'Parquet cannot hold a null as a map key or in a required column', {
    place: placeOf(node),
  });
}
