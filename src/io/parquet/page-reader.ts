import CRC32 from 'crc-32';
import type { Encoding } from 'hyparquet';
import { layoutOf, type Vector } from '../../ir/chunk.js';
import { gather } from '../arrow/buffers/gather.js';
import type { Decompress } from './codecs.js';
import type { ColumnFormat } from './column-format.js';
import type { Levels } from './column-shape.js';
import { damaged, section } from './damage.js';
import { levelWidth, type StoredLevels } from './levels.js';
import { logicalValues } from './logical-values.js';
import { type PageHeader, readPageHeader } from './page-header.js';
import { decodeRuns } from './run-length.js';
import { lengthPrefixed, storedValues } from './stored-values.js';

export interface ColumnSource {
  /** The pages of one column chunk. */
  readonly bytes: Uint8Array;
  readonly format: ColumnFormat;
  /** The highest that its pages may hold. */
  readonly levels: Levels;
  readonly decompress: Decompress;
  /** Nulls and empty lists included. */
  readonly valueCount: number;
  readonly place: string;
}

/** Levels that can only be 0 are absent. */
export interface DataPage {
  readonly header: PageHeader;
  readonly repetition?: StoredLevels;
  readonly definition?: StoredLevels;
  readonly data: Uint8Array;
}

const LEVELS = "a page's run of levels";

/** Goes through the pages of a column chunk, and keeps its dictionary. */
export class PageReader {
  private position = 0;
  private unreadValues: number;
  private dictionary?: Vector;

  constructor(private readonly source: ColumnSource) {
    this.unreadValues = source.valueCount;
  }

  get isDone(): boolean {
    return this.unreadValues === 0;
  }

  /** The next data page that is not empty. */
  next(): DataPage {
    const { bytes, decompress } = this.source;
    for (;;) {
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
        if (header.count > this.unreadValues) throw damaged('a column has more values than the footer says');
        this.unreadValues -= header.count;
        return header.levels ? this.splitVersion2(header, body) : this.splitVersion1(header, body);
      }
    }
  }

  /** The `count` values of a page that are not null. */
  decodeValues(data: Uint8Array, encoding: Encoding | undefined, count: number): Vector {
    const { format } = this.source;
    if (count === 0 || (encoding !== 'RLE_DICTIONARY' && encoding !== 'PLAIN_DICTIONARY')) {
      return logicalValues(storedValues(data, encoding, count, format), count, format);
    }
    if (!this.dictionary) throw damaged('a page refers to a dictionary that is missing');
    return gather(this.dictionary, layoutOf(format.type), decodeRuns(data.subarray(1), data[0], count));
  }

  private splitVersion1(header: PageHeader, body: Uint8Array): DataPage {
    const { levels, decompress } = this.source;
    let data = decompress(body, header.size);
    const takeLevels = (max: number, encoding: Encoding | undefined): StoredLevels | undefined => {
      if (max === 0) return undefined;
      const isBitPacked = encoding === 'BIT_PACKED';
      if (!isBitPacked && encoding !== 'RLE') throw damaged("a page's levels have an invalid encoding");
      const bytes = isBitPacked
        ? section(data, 0, Math.ceil((header.count * levelWidth(max)) / 8), LEVELS)
        : lengthPrefixed(data, LEVELS);
      data = data.subarray(bytes.length + (isBitPacked ? 0 : 4));
      return { bytes, isBitPacked };
    };
    const repetition = takeLevels(levels.repetition, header.repetitionEncoding);
    const definition = takeLevels(levels.definition, header.definitionEncoding);
    return { header, repetition, definition, data };
  }

  private splitVersion2(header: PageHeader, body: Uint8Array): DataPage {
    const { levels, decompress } = this.source;
    const { repetitionSize, definitionSize } = header.levels!;
    const repetition = section(body, 0, repetitionSize, LEVELS);
    const definition = section(body, repetitionSize, definitionSize, LEVELS);
    const rest = body.subarray(repetitionSize + definitionSize);
    const size = header.size - repetitionSize - definitionSize;
    if (size < 0) throw damaged('a page is smaller than its levels');
    return {
      header,
      repetition: levels.repetition > 0 ? { bytes: repetition, isBitPacked: false } : undefined,
      definition: levels.definition > 0 ? { bytes: definition, isBitPacked: false } : undefined,
      data: header.compressed ? decompress(rest, size) : rest,
    };
  }
}
