import { messageOf } from '../../ir/errors.js';
import type { Note } from '../../ir/note.js';
import type { ReadableFile } from '../file-system.js';
import { hintFor, type TypeHint, withHint } from './arrow-hints.js';
import type { ColumnFormat } from './column-format.js';
import { leavesOf, type Shape, withFormat, withParts } from './column-shape.js';
import { rebasingOf } from './hybrid-calendar.js';
import type { Metadata } from './metadata.js';
import type { ParquetReadOptions } from './parquet-options.js';

export interface StoredColumn {
  readonly name: string;
  readonly shape: Shape;
  /** The position of its first leaf among a row group's chunks. */
  readonly firstLeaf: number;
}

/** The columns as their writer meant them, which Parquet's own schema does not always say. */
export async function settleTypes(
  columns: readonly StoredColumn[],
  { properties, groups }: Metadata,
  options: ParquetReadOptions,
  file: ReadableFile,
): Promise<{ readonly shapes: readonly Shape[]; readonly notes: readonly Note[] }> {
  const { hints, notes } = await readHints(properties);
  const isSparks = [...properties.keys()].some((key) => key.startsWith('org.apache.spark.'));

  const withUnit = async (leaf: Shape, format: ColumnFormat, index: number): Promise<ColumnFormat> => {
    if (format.physical !== 'INT96' || !('precision' in format.type)) return format;
    const sample = async (): Promise<boolean> => {
      const chunks = groups.flatMap(({ chunks }) => chunks[index] ?? []);
      return (await import('./sample-int96.js')).needsNanoseconds(file, leaf, chunks);
    };
    // Spark has no finer unit than microseconds, and Arrow's schema has told its own.
    const isFine = options.int96
      ? options.int96 === 'nanoseconds'
      : format.type.precision === 9 || (!isSparks && !properties.has('ARROW:schema') && (await sample()));
    const type = { ...format.type, precision: isFine ? 9 : 6 };
    return { ...format, type, dropsDigits: options.int96 === 'microseconds' };
  };

  const shapes: Shape[] = [];
  for (const [position, { name, shape, firstLeaf }] of columns.entries()) {
    const hinted = withHint(shape, hintFor(name, position, hints));
    const settled = new Map<Shape, Shape>();
    for (const [i, leaf] of leavesOf(hinted).entries()) {
      if (!leaf.format) continue;
      const format = await withUnit(leaf, leaf.format, firstLeaf + i);
      const rebasing = rebasingOf(format, properties, options);
      if (rebasing || format !== leaf.format) settled.set(leaf, withFormat(leaf, { ...format, rebasing }));
    }
    shapes.push(settled.size > 0 ? replaceLeaves(hinted, settled) : hinted);
  }
  return { shapes, notes };
}

function replaceLeaves(shape: Shape, leaves: ReadonlyMap<Shape, Shape>): Shape {
  if (shape.parts.length === 0) return leaves.get(shape) ?? shape;
  const parts = shape.parts.map((part) => replaceLeaves(part, leaves));
  return withParts(shape, parts);
}

async function readHints(properties: Metadata['properties']): Promise<{ hints: TypeHint[]; notes: Note[] }> {
  const key = ['ARROW:schema', 'pandas'].find((each) => properties.has(each));
  if (key === undefined) return { hints: [], notes: [] };
  const { hintsFromArrow, hintsFromPandas } = await import('./read-hints.js');
  try {
    return { hints: (key === 'pandas' ? hintsFromPandas : hintsFromArrow)(properties.get(key)!), notes: [] };
  } catch (error) {
    const message = `the footer's ${key} cannot be read (${messageOf(error)}), so columns have Parquet's own types`;
    return { hints: [], notes: [{ topic: 'schema', message }] };
  }
}
