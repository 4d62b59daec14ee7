import type { Encoding } from 'hyparquet';
import { Encodings } from 'hyparquet/src/constants.js';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { viewOf } from '../arrow/buffers/views.js';
import { damaged } from './damage.js';
import type { Struct } from './metadata.js';

export interface PageHeader {
  readonly kind: 'data' | 'data-v2' | 'dictionary' | 'other';
  /** Where the page's body starts. */
  readonly start: number;
  readonly storedSize: number;
  /** Of the body once it is decompressed. */
  readonly size: number;
  readonly checksum?: number;
  /** Values, nulls included. */
  readonly count: number;
  readonly encoding?: Encoding;
  /** Version 1: how the levels are stored. */
  readonly definitionEncoding?: Encoding;
  readonly repetitionEncoding?: Encoding;
  /** Version 2: the levels come first, uncompressed. */
  readonly levels?: { readonly repetitionSize: number; readonly definitionSize: number; readonly nullCount: number };
  readonly compressed: boolean;
}

const KINDS = ['data', 'other', 'dictionary', 'data-v2'] as const;
const DETAILS = { data: 'field_5', dictionary: 'field_7', 'data-v2': 'field_8' } as const;

export function readPageHeader(bytes: Uint8Array, offset: number): PageHeader {
  const reader = { view: viewOf(bytes), offset };
  let header: Struct;
  try {
    header = deserializeTCompactProtocol(reader);
  } catch (error) {
    throw damaged('a page header cannot be decoded', error);
  }
  const kind = KINDS[natural(header.field_1)] ?? 'other';
  const details = (kind === 'other' ? {} : (header[DETAILS[kind]] ?? {})) as Struct;
  const [isFirst, isSecond] = [kind === 'data', kind === 'data-v2'];
  return {
    kind,
    start: reader.offset,
    size: natural(header.field_2),
    storedSize: natural(header.field_3),
    checksum: header.field_4 as number | undefined,
    count: kind === 'other' ? 0 : natural(details.field_1),
    encoding: kind === 'other' ? undefined : Encodings[natural(isSecond ? details.field_4 : details.field_2)],
    definitionEncoding: isFirst ? Encodings[natural(details.field_3)] : undefined,
    repetitionEncoding: isFirst ? Encodings[details.field_4 as number] : undefined,
    levels: isSecond ? levelsOf(details) : undefined,
    compressed: !isSecond || details.field_7 !== false,
  };
}

function levelsOf(details: Struct): PageHeader['levels'] {
  return {
    nullCount: natural(details.field_2),
    definitionSize: natural(details.field_5),
    repetitionSize: natural(details.field_6),
  };
}

function natural(field: unknown): number {
  if (typeof field !== 'number' || !Number.isInteger(field) || field < 0) throw damaged('a page header is invalid');
  return field;
}
