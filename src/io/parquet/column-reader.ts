import { type Layout, layoutOf, sliceVector, type Vector } from '../../ir/chunk.js';
import { concatVectors } from '../arrow/buffers/concat-vectors.js';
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

/** Decodes one flat column chunk, a page at a time. Rows of one page are given without copying. */
export class FlatReader implements ColumnReader {
  private readonly layout: Layout;
  private readonly pages: PageReader;
  private page: Vector = { values: new Uint8Array() };
  private pageRows = 0;
  private takenRows = 0;

  constructor(private readonly source: ColumnSource) {
    this.layout = layoutOf(source.format.type);
    this.pages = new PageReader(source);
  }

  ready(): number {
    if (this.takenRows === this.pageRows) decoding(this.source.place, () => this.readPage());
    return this.pageRows - this.takenRows;
  }

  take(count: number): Vector {
    const parts: Vector[] = [];
    for (let wanted = count; wanted > 0;) {
      const length = Math.min(wanted, this.ready());
      parts.push(sliceVector(this.page, this.layout, this.takenRows, this.takenRows + length));
      this.takenRows += length;
      wanted -= length;
    }
    return decoding(this.source.place, () => concatVectors(parts, this.layout));
  }

  private readPage(): void {
    const { header, definition, data } = this.pages.next();
    const { validity, present } = readValidity(definition, header.count);
    if (header.levels && header.levels.nullCount !== header.count - present) {
      throw damaged("a page's definition levels disagree with its count of nulls");
    }
    const dense = this.pages.decodeValues(data, header.encoding, present);
    this.page = validity ? spread(dense, this.layout, validity) : dense;
    this.pageRows = header.count;
    this.takenRows = 0;
  }
}
