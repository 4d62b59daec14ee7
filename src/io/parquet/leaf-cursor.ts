import { type Layout, layoutOf, type Piece, sliceVector, type Vector } from '../../ir/chunk.js';
import { concatVectors } from '../../ir/concat-vectors.js';
import { emptyVector } from '../arrow/buffers/gather.js';
import { bytesOf, wordsOf } from '../arrow/buffers/views.js';
import { concatBytes } from '../concat-bytes.js';
import { damaged } from './damage.js';
import { readLevels } from './levels.js';
import { type ColumnSource, PageReader } from './page-reader.js';

/** What a leaf holds for some rows: two levels for each value, null and empty list. */
export interface Entries {
  readonly repetitions: Int32Array;
  readonly definitions: Int32Array;
  /** For each definition level, how many entries have it. */
  readonly counts: Int32Array;
  /** The values alone. */
  readonly present: Vector;
}

/** Whether some entry's definition level is from `low` up to `high`. */
export function holdsLevels({ counts }: Entries, low: number, high: number): boolean {
  return counts.subarray(low, high).some((count) => count > 0);
}

export function misfit(): Error {
  return damaged('the levels of a nested column do not fit its schema, its rows or each other');
}

/** Gives the entries of one leaf, by whole rows. A row may span pages. */
export class LeafCursor {
  private readonly pages: PageReader;
  private readonly layout: Layout;
  private page: Omit<Entries, 'counts'>;
  private entry = 0;
  private value = 0;

  constructor(readonly source: ColumnSource) {
    this.pages = new PageReader(source);
    this.layout = layoutOf(source.format.type);
    this.page = { repetitions: new Int32Array(), definitions: new Int32Array(), present: emptyVector(this.layout) };
  }

  get isDone(): boolean {
    return this.entry === this.page.definitions.length && this.pages.isDone;
  }

  take(rowCount: number): Entries {
    const { levels } = this.source;
    const [repeated, defined, pieces]: [Int32Array[], Int32Array[], Piece[]] = [[], [], []];
    const counts = new Int32Array(levels.definition + 1);
    let missing = rowCount;
    while (!this.isDone && (missing > 0 || levels.repetition > 0)) {
      if (this.entry === this.page.definitions.length) this.turnPage();
      const { repetitions, definitions, present } = this.page;
      const before = counts[levels.definition];
      let end = this.entry;
      for (; end < repetitions.length; end++) {
        if (repetitions[end] === 0 && missing-- === 0) break;
        counts[definitions[end]]++;
      }
      missing = Math.max(missing, 0);
      const count = counts[levels.definition] - before;
      repeated.push(repetitions.subarray(this.entry, end));
      defined.push(definitions.subarray(this.entry, end));
      pieces.push({ rowCount: count, vector: sliceVector(present, this.layout, this.value, (this.value += count)) });
      this.entry = end;
      if (end < repetitions.length) break;
    }
    if (missing > 0 || repeated[0][0] > 0) throw misfit();
    return {
      repetitions: joined(repeated),
      definitions: joined(defined),
      counts,
      present: concatVectors(pieces, this.layout),
    };
  }

  private turnPage(): void {
    const { levels } = this.source;
    const { header, repetition, definition, data } = this.pages.next();
    const repetitions = readLevels(repetition, levels.repetition, header.count);
    const definitions = readLevels(definition, levels.definition, header.count);
    const present = this.pages.decodeValues(data, header.encoding, countLevel(definitions, levels.definition));
    this.page = { repetitions, definitions, present };
    this.entry = this.value = 0;
  }
}

function countLevel(levels: Int32Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) if (levels[i] === level) count++;
  return count;
}

function joined(parts: readonly Int32Array[]): Int32Array {
  return parts.length === 1 ? parts[0] : wordsOf(concatBytes(parts.map(bytesOf)));
}
