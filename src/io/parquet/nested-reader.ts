import { layoutOf, NO_VALUES, type Vector } from '../../ir/chunk.js';
import { spread } from '../arrow/buffers/gather.js';
import type { ColumnReader } from './column-reader.js';
import { leavesOf, type Shape } from './column-shape.js';
import { damaged, decoding } from './damage.js';
import { type Entries, holdsLevels, LeafCursor, misfit } from './leaf-cursor.js';
import type { ColumnSource } from './page-reader.js';

const ENTRIES_AT_ONCE = 2 ** 16;

/** The buffers of a vector that levels give. */
type Outline = Pick<Vector, 'validity' | 'offsets'>;

/** Assembles the lists, maps and structs of one column from the chunks of its leaves. */
export class NestedReader implements ColumnReader {
  private readonly leaves: readonly LeafCursor[];
  private readonly rowsAtOnce: number;

  constructor(
    private readonly shape: Shape,
    sources: readonly ColumnSource[],
    private rowsLeft: number,
  ) {
    this.leaves = sources.map((source) => new LeafCursor(source));
    const entries = sources.reduce((most, { valueCount }) => Math.max(most, valueCount), 1);
    this.rowsAtOnce = Math.ceil((ENTRIES_AT_ONCE * rowsLeft) / entries);
  }

  ready(): number {
    return Math.min(this.rowsLeft, this.rowsAtOnce);
  }

  take(count: number): Vector {
    return decoding(this.leaves[0].source.place, () => {
      const entries = this.leaves.map((leaf) => leaf.take(count));
      this.rowsLeft -= count;
      if (this.rowsLeft === 0 && !this.leaves.every((leaf) => leaf.isDone)) throw misfit();
      return assemble(this.shape, entries, 0, count);
    });
  }
}

/** `floor` is the definition level from which the nearest list around the shape has an element, and so a row for it. */
function assemble(shape: Shape, leaves: readonly Entries[], floor: number, rowCount: number): Vector {
  const outline = outlineOf(shape, leaves[0], floor, rowCount);
  const { validity, offsets } = outline;
  if (shape.parts.length === 0) {
    return validity ? spread(leaves[0].present, layoutOf(shape.type), validity) : leaves[0].present;
  }
  for (const leaf of leaves.slice(1)) {
    const other = outlineOf(shape, leaf, floor, rowCount);
    if (!same(validity, other.validity) || !same(offsets, other.offsets)) throw misfit();
  }
  let next = 0;
  const children = shape.parts.map((part) => {
    const below = leaves.slice(next, (next += leavesOf(part).length));
    return offsets
      ? assemble(part, below, shape.definition + 1, offsets[rowCount])
      : assemble(part, below, floor, rowCount);
  });
  if (shape.type.kind === 'map' && children[0].children![0].validity) throw damaged('a map has a null key');
  return { ...outline, values: NO_VALUES, children };
}

function outlineOf(shape: Shape, entries: Entries, floor: number, rowCount: number): Outline {
  const { kind } = shape.type;
  return {
    offsets: kind === 'list' || kind === 'map' ? offsetsOf(shape, entries, floor, rowCount) : undefined,
    validity: holdsLevels(entries, floor, shape.definition) ? validityOf(shape, entries, floor, rowCount) : undefined,
  };
}

/** Absent if there is no null. */
function validityOf(
  { repetition, definition }: Shape,
  { repetitions, definitions }: Entries,
  floor: number,
  rowCount: number,
): Uint8Array | undefined {
  const validity = new Uint8Array(rowCount);
  for (let i = 0, row = 0; i < definitions.length; i++) {
    if (repetitions[i] <= repetition && definitions[i] >= floor) validity[row++] = definitions[i] >= definition ? 1 : 0;
  }
  return validity.includes(0) ? validity : undefined;
}

function offsetsOf(
  { repetition, definition }: Shape,
  { repetitions, definitions }: Entries,
  floor: number,
  rowCount: number,
): Int32Array {
  const offsets = new Int32Array(rowCount + 1);
  let elements = 0;
  for (let i = 0, row = 0; i < definitions.length; i++) {
    if (repetitions[i] <= repetition) {
      if (definitions[i] >= floor) offsets[row++] = elements;
      if (definitions[i] > definition) elements++;
    } else if (repetitions[i] === repetition + 1) {
      // Only an element can follow an element.
      if (definitions[i] <= definition || definitions[i - 1] <= definition) throw misfit();
      elements++;
    }
  }
  offsets[rowCount] = elements;
  return offsets;
}

function same(a: ArrayLike<number> | undefined, b: ArrayLike<number> | undefined): boolean {
  if (!a || !b) return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
