import CRC32 from 'crc-32';
import { type Layout, layoutOf, sliceVector, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { concatVectors } from '../arrow/buffers/concat-vectors.js';
import { gather, spread } from '../arrow/buffers/gather.js';
import type { Decompress } from './codecs.js';
import type { ColumnFormat } from './column-format.js';
import { damaged, decoding, section } from './damage.js';
import { logicalValues } from './logical-values.js';
import { type PageHeader, readPageHeader } from './page-header.js';
import { decodeLevels, decodeRuns } from './run-length.js';
import { lengthPrefixed, storedValues } from './stored-values.js';

export interface ColumnSource {
  /** The pages of one column chunk. */
  readonly bytes: Uint8Array;
  readonly format: ColumnFormat;
  readonly decompress: Decompress;
  readonly rowCount: number;
  readonly place: string;
}

const LEVELS = "a page's run of definition levels";

/** Decodes one flat column chunk, a page at a time. */
export class ColumnReader {
  private readonly layout: Layout;
  private position = 0;
  private undecodedRows: number;
  private dictionary?: Vector;
  private page: Vector = { values: new Uint8Array() };
  private pageRows = 0;
  private takenRows = 0;

  constructor(private readonly source: ColumnSource) {
    this.layout = layoutOf(source.format.type);
    this.undecodedRows = source.rowCount;
  }

  /** How many rows, at least one, `take` can give without copying. The chunk must have rows left. */
  ready(): number {
    while (this.takenRows === this.pageRows) decoding(this.source.place, () => this.readPage());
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
    const { bytes, decompress } = this.source;
    if (this.position >= bytes.length) throw damaged('a column has fewer values than its row group has rows');
    const header = readPageHeader(bytes, this.position);
    const body = section(bytes, header.start, header.storedSize, 'a page');
    this.position = header.start + header.storedSize;
    if (header.checksum !== undefined && CRC32.buf(body) !== header.checksum) {
      throw damaged('a page does not match its checksum');
    }
    if (header.kind === 'dictionary') {
      if (this.dictionary) throw damaged('a column chunk has two dictionaries');
      const encoding = header.encoding === 'PLAIN_DICTIONARY' ? 'PLAIN' : header.encoding;
      this.dictionary = this.decodeValues(decompress(body, header.size), encoding, header.count);
    } else if (header.count > 0) {
      if (header.count > this.undecodedRows) throw damaged('a column has more values than its row group has rows');
      this.page = this.decodeDataPage(header, body);
      this.undecodedRows -= header.count;
      this.pageRows = header.count;
      this.takenRows = 0;
    }
  }

  private decodeDataPage(header: PageHeader, body: Uint8Array): Vector {
    const { levels, data } = this.splitPage(header, body);
    const { validity, present } = levels ? decodeLevels(levels, header.count) : { present: header.count };
    if (header.levels && header.levels.nullCount !== header.count - present) {
      throw damaged("a page's definition levels disagree with its count of nulls");
    }
    const dense = this.decodeValues(data, header.encoding, present);
    return validity ? spread(dense, this.layout, validity) : dense;
  }

  private splitPage(header: PageHeader, body: Uint8Array): { levels?: Uint8Array; data: Uint8Array } {
    const { format, decompress } = this.source;
    if (header.levels) {
      const { repetitionSize, definitionSize } = header.levels;
      const levels = section(body, repetitionSize, definitionSize, LEVELS);
      const rest = body.subarray(repetitionSize + definitionSize);
      const size = header.size - repetitionSize - definitionSize;
      if (size < 0) throw damaged('a page is smaller than its levels');
      return {
        levels: format.type.nullable ? levels : undefined,
        data: header.compressed ? decompress(rest, size) : rest,
      };
    }
    const page = decompress(body, header.size);
    if (!format.type.nullable) return { data: page };
    if (header.levelEncoding !== 'RLE') {
      throw new MillraceError('unsupported', 'Parquet definition levels are supported in the RLE encoding only');
    }
    const levels = lengthPrefixed(page, LEVELS);
    return { levels, data: page.subarray(4 + levels.length) };
  }

  private decodeValues(data: Uint8Array, encoding: PageHeader['encoding'], count: number): Vector {
    const { format } = this.source;
    if (count === 0 || (encoding !== 'RLE_DICTIONARY' && encoding !== 'PLAIN_DICTIONARY')) {
      return logicalValues(storedValues(data, encoding, count, format), count, format);
    }
    if (!this.dictionary) throw damaged('a page refers to a dictionary that is missing');
    return gather(this.dictionary, this.layout, decodeRuns(data.subarray(1), data[0], count));
  }
}
