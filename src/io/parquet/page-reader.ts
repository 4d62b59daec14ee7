import type { Encoding } from 'hyparquet';
import type { Vector } from '../../ir/chunk.js';
import type { Encoding as VectorEncoding } from '../../ir/table.js';
import { crc32 } from '../compression/crc32.js';
import type { Decompress } from './codecs.js';
import type { ColumnFormat } from './column-format.js';
import type { Levels } from './column-shape.js';
import { damaged, section } from './damage.js';
import { levelWidth, type StoredLevels } from './levels.js';
import { type PageHeader, readPageHeader } from './page-header.js';
import { lengthPrefixed } from './stored-values.js';
import { usesDictionary, ValueDecoder } from './value-decoder.js';
import { workspace } from './wasm/workspace.js';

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
  readonly isMember?: boolean;
  /** Of a flat column: how its vectors are wanted, if not in the layout of its type. */
  readonly encoding?: VectorEncoding;
}

/** Levels that can only be 0 are absent. The bytes hold only until the thread reads another page. */
export interface DataPage {
  readonly header: PageHeader;
  readonly repetition?: StoredLevels;
  readonly definition?: StoredLevels;
  readonly data: Uint8Array;
}

const LEVELS = "a page's run of levels";

/** The entries of the dictionary page with which `bytes` start. */
export function readDictionaryPage(bytes: Uint8Array, format: ColumnFormat, decompress: Decompress): Vector {
  const header = readPageHeader(bytes, 0);
  if (header.kind !== 'dictionary') throw damaged('a dictionary is missing');
  workspace.begin();
  const data = decompress(bodyOf(bytes, header), header.size);
  return new ValueDecoder(format).readDictionary(data, header.encoding, header.count);
}

function bodyOf(bytes: Uint8Array, { start, storedSize, checksum }: PageHeader): Uint8Array {
  const body = section(bytes, start, storedSize, 'a page');
  if (checksum !== undefined && crc32(body) !== checksum) throw damaged('a page does not match its checksum');
  return body;
}

/** Goes through the pages of a column chunk, and keeps its dictionary. */
export class PageReader {
  private position = 0;
  private unreadValues: number;
  private readonly values: ValueDecoder;

  constructor(private readonly source: ColumnSource) {
    this.unreadValues = source.valueCount;
    this.values = new ValueDecoder(source.format, source.encoding);
  }

  get isDone(): boolean {
    return this.unreadValues === 0;
  }

  get dictionaryBytes(): number {
    return this.values.dictionaryParts?.[0].length ?? 0;
  }

  /** The next data page that is not empty. */
  next(): DataPage {
    const { bytes } = this.source;
    for (;;) {
      if (this.position >= bytes.length) throw damaged('a column has fewer values than its row group has rows');
      const header = readPageHeader(bytes, this.position);
      const body = bodyOf(bytes, header);
      this.position = header.start + header.storedSize;
      workspace.begin(usesDictionary(header.encoding) ? this.values.dictionaryParts : undefined);
      if (header.kind === 'dictionary') {
        this.values.readDictionary(this.decompress(body, header.size), header.encoding, header.count);
      } else if (header.count > 0) {
        if (header.count > this.unreadValues) throw damaged('a column has more values than the footer says');
        this.unreadValues -= header.count;
        return header.levels ? this.splitVersion2(header, body) : this.splitVersion1(header, body);
      }
    }
  }

  /** The `count` values of a page that are not null. */
  decodeValues(data: Uint8Array, encoding: Encoding | undefined, count: number): Vector {
    return this.values.decode(data, encoding, count);
  }

  private decompress(body: Uint8Array, size: number): Uint8Array {
    return this.source.decompress(body, size, this.source.format.physical === 'BYTE_ARRAY');
  }

  private splitVersion1(header: PageHeader, body: Uint8Array): DataPage {
    const { levels } = this.source;
    let data = this.decompress(body, header.size);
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
    const { levels } = this.source;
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
      data: header.compressed ? this.decompress(rest, size) : rest,
    };
  }
}
