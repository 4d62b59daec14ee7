import type { Vector } from '../../ir/chunk.js';
import type { Value } from '../../ir/values.js';
import { valueReader, vectorFromValues } from '../../ir/vector-values.js';
import type { ColumnReader } from './column-reader.js';
import type { Shape } from './column-shape.js';
import { damaged, decoding } from './damage.js';
import { readLevels } from './levels.js';
import { type ColumnSource, PageReader } from './page-reader.js';

/** Rows pass through JavaScript values, so few are held at once. */
const ROWS_AT_ONCE = 4096;
/** The level of a leaf that has no entries left. */
const END = -1;
const MISMATCH = 'the levels of a nested column do not fit its schema, its rows or each other';

/** Reads the next value of a shape. Each leaf's first entry for it must have this repetition level. */
type ReadValue = (repetition: number) => Value;

/** Assembles the lists, maps and structs of one column from the chunks of its leaves. */
export class NestedReader implements ColumnReader {
  private readonly leaves: readonly LeafCursor[];
  private readonly readRow: ReadValue;

  constructor(
    private readonly shape: Shape,
    sources: readonly ColumnSource[],
    private rowsLeft: number,
  ) {
    this.leaves = sources.map((source) => new LeafCursor(source));
    this.readRow = assembler(shape, 0, this.leaves.values()).read;
  }

  ready(): number {
    return Math.min(this.rowsLeft, ROWS_AT_ONCE);
  }

  take(count: number): Vector {
    return decoding(this.leaves[0].source.place, () => {
      const rows = Array.from({ length: count }, () => this.readRow(0));
      this.rowsLeft -= count;
      if (this.rowsLeft === 0 && this.leaves.some((leaf) => leaf.repetition() !== END)) throw damaged(MISMATCH);
      return vectorFromValues(rows, this.shape.type);
    });
  }
}

/** Takes the shape's leaves from `cursors`. `floor` is the definition level at which its parent holds it. */
function assembler(
  shape: Shape,
  floor: number,
  cursors: Iterator<LeafCursor>,
): { readonly leaves: readonly LeafCursor[]; readonly read: ReadValue } {
  const { type, definition } = shape;
  const repeats = type.kind === 'list' || type.kind === 'map';
  const parts = shape.parts.map((part) => assembler(part, definition + Number(repeats), cursors));
  const leaves = parts.length === 0 ? [cursors.next().value as LeafCursor] : parts.flatMap((part) => part.leaves);
  const [first] = leaves;
  const read = (repetition: number): Value => {
    const level = first.definition();
    if (level < floor) throw damaged(MISMATCH);
    if (level < definition + Number(repeats)) {
      // A null or an empty list is one entry in each leaf below it.
      for (const leaf of leaves) leaf.pass(repetition, level);
      if (level === definition) return [];
      if (!type.nullable) throw damaged('a map has a null key');
      return null;
    }
    if (parts.length === 0) return first.take(repetition);
    if (!repeats) return parts.map((part) => part.read(repetition));
    const elements = [parts[0].read(repetition)];
    while (first.repetition() > shape.repetition) elements.push(parts[0].read(shape.repetition + 1));
    return elements;
  };
  return { leaves, read };
}

/** Steps through the entries of one leaf. A row may span pages. */
class LeafCursor {
  private readonly pages: PageReader;
  private repetitions: Int32Array = new Int32Array();
  private definitions: Int32Array = new Int32Array();
  private valueAt: (index: number) => Value = () => null;
  private entry = 0;
  private value = 0;

  constructor(readonly source: ColumnSource) {
    this.pages = new PageReader(source);
  }

  repetition(): number {
    return this.hasEntry() ? this.repetitions[this.entry] : END;
  }

  definition(): number {
    return this.hasEntry() ? this.definitions[this.entry] : END;
  }

  /** Passes over an entry, which must have these levels. */
  pass(repetition: number, definition: number): void {
    if (this.repetition() !== repetition || this.definition() !== definition) throw damaged(MISMATCH);
    this.entry++;
  }

  take(repetition: number): Value {
    this.pass(repetition, this.source.levels.definition);
    return this.valueAt(this.value++);
  }

  private hasEntry(): boolean {
    if (this.entry < this.definitions.length) return true;
    if (this.pages.isDone) return false;
    const { levels, format } = this.source;
    const { header, repetition, definition, data } = this.pages.next();
    this.repetitions = readLevels(repetition, levels.repetition, header.count);
    this.definitions = readLevels(definition, levels.definition, header.count);
    const present = this.definitions.reduce((count, level) => count + Number(level === levels.definition), 0);
    this.valueAt = valueReader(this.pages.decodeValues(data, header.encoding, present), format.type);
    this.entry = this.value = 0;
    return true;
  }
}
