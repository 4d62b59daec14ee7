import { type Chunk, chunkBytes, type Layout, layoutOf, type Piece, sliceVector, type Vector } from '../../ir/chunk.js';
import { concatVectors } from '../../ir/concat-vectors.js';
import { spread } from '../arrow/buffers/gather.js';
import { damaged, decoding } from './damage.js';
import { readValidity } from './levels.js';
import { type ColumnSource, PageReader } from './page-reader.js';

/** Gives the rows of one column of a row group, in order. */
export interface ColumnReader {
  /** How many rows, at least one, are best taken next. The column must have rows left. */
  ready(): number;
  take(count: number): Vector;
}

/** Pages that share a dictionary this large are decoded together, so that it is copied into the workspace once. */
const LARGE_DICTIONARY = 2 ** 15;
const MOST_BYTES_AHEAD = 2 ** 20;

/** Decodes one flat column chunk, a page at a time. Rows of one page are given without copying. */
export class FlatReader implements ColumnReader {
  private readonly layout: Layout;
  private readonly pages: PageReader;
  /** Decoded pages after the current one. */
  private readonly ahead: Chunk[] = [];
  private page: Vector = { values: new Uint8Array() };
  private pageRows = 0;
  private takenRows = 0;

  constructor(private readonly source: ColumnSource) {
    this.layout = source.encoding?.layout ?? layoutOf(source.format.type);
    this.pages = new PageReader(source);
  }

  ready(): number {
    if (this.takenRows === this.pageRows) decoding(this.source.place, () => this.turnPage());
    return this.pageRows - this.takenRows;
  }

  take(count: number): Vector {
    const parts: Piece[] = [];
    for (let wanted = count; wanted > 0;) {
      const length = Math.min(wanted, this.ready());
      const vector = sliceVector(this.page, this.layout, this.takenRows, this.takenRows + length);
      parts.push({ rowCount: length, vector });
      this.takenRows += length;
      wanted -= length;
    }
    return decoding(this.source.place, () => concatVectors(parts, this.layout));
  }

  private turnPage(): void {
    const { ahead, pages } = this;
    if (ahead.length === 0) {
      let bytes = 0;
      do {
        ahead.push(this.readPage());
        bytes += chunkBytes(ahead.at(-1)!);
      } while (!pages.isDone && pages.dictionaryBytes >= LARGE_DICTIONARY && bytes < MOST_BYTES_AHEAD);
    }
    const { rowCount, vectors } = ahead.shift()!;
    [this.page, this.pageRows, this.takenRows] = [vectors[0], rowCount, 0];
  }

  private readPage(): Chunk {
    const { header, definition, data } = this.pages.next();
    const { validity, present } = readValidity(definition, this.source.levels.definition, header.count);
    // Only of a column is it sure what counts as a null: a member may leave out those of its structs.
    if (!this.source.isMember && header.levels && header.levels.nullCount !== header.count - present) {
      throw damaged("a page's definition levels disagree with its count of nulls");
    }
    if (present < header.count && this.source.encoding?.hasNulls === false) {
      throw damaged('a column has nulls, and the footer says that it has none');
    }
    const dense = this.pages.decodeValues(data, header.encoding, present);
    return { rowCount: header.count, vectors: [validity ? spread(dense, this.layout, validity) : dense] };
  }
}
