import type { CompressionCodec, ParquetType } from 'hyparquet';
import {
  CompressionCodecs,
  ConvertedTypes,
  Encodings,
  FieldRepetitionTypes,
  PageTypes,
  ParquetTypes,
} from 'hyparquet/src/constants.js';
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { textDecoder } from '../../ir/shared-bytes.js';
import { decodeText } from '../../ir/value-bytes.js';
import { viewOf } from '../arrow/buffers/views.js';

/** A Thrift struct, keyed by the field numbers of parquet.thrift. */
export type Struct = Readonly<Record<`field_${number}`, unknown>>;

export interface Metadata {
  readonly root: SchemaNode;
  readonly groups: readonly { readonly rowCount: number; readonly chunks: readonly (ChunkMetadata | undefined)[] }[];
  /** For each leaf of the schema. */
  readonly orders?: readonly ColumnOrder[];
  readonly writer: string;
  /** The writer's own keys and values. */
  readonly properties: ReadonlyMap<string, string>;
}

export type ColumnOrder = 'type' | 'ieee754' | 'unknown';

export interface SchemaNode {
  readonly name: string;
  readonly repetition?: 'REQUIRED' | 'OPTIONAL' | 'REPEATED';
  /** Absent for a group. */
  readonly physical?: ParquetType;
  readonly length: number;
  readonly annotation?: Annotation;
  readonly children: readonly SchemaNode[];
}

/** A logical type, or the converted type that older writers give in its place, under the latter's name. */
export interface Annotation {
  /** Such as UTF8, UINT_8 or TIMESTAMP_NANOS. OTHER for any that is not known here. */
  readonly name: string;
  readonly precision?: number;
  readonly scale?: number;
  readonly isUtc?: boolean;
}

/** A column chunk whose pages are in this file, and not encrypted. */
export interface ChunkMetadata {
  readonly physical: ParquetType;
  readonly codec: CompressionCodec;
  /** Nulls and empty lists included. */
  readonly valueCount: number;
  /** The position and length of its pages. */
  readonly start: number;
  readonly length: number;
  /** Whether it has a dictionary, and no page is known to do without. */
  readonly mayBeAllDictionary: boolean;
  /** The length of its dictionary page, if all other pages are known to hold indices into that. */
  readonly onlyDictionary?: number;
  readonly statistics: StoredStatistics;
}

export interface StoredStatistics {
  readonly min?: Uint8Array;
  readonly max?: Uint8Array;
  readonly isMinInexact: boolean;
  readonly isMaxInexact: boolean;
  /** The deprecated pair, which was compared as signed whatever the type. */
  readonly signedMin?: Uint8Array;
  readonly signedMax?: Uint8Array;
  readonly nullCount?: number;
  readonly nanCount?: number;
  readonly distinctCount?: number;
}

/** By their field numbers. */
const LOGICAL_TYPES: Readonly<Record<string, string | undefined>> = {
  ...{ field_1: 'UTF8', field_2: 'MAP', field_3: 'LIST', field_4: 'ENUM', field_5: 'DECIMAL', field_6: 'DATE' },
  ...{ field_7: 'TIME', field_8: 'TIMESTAMP', field_10: 'INT', field_11: 'NULL', field_12: 'JSON', field_13: 'BSON' },
  ...{ field_14: 'UUID', field_15: 'FLOAT16' },
};
const UNITS: Readonly<Record<string, string | undefined>> = { field_1: 'MILLIS', field_2: 'MICROS', field_3: 'NANOS' };

/** hyparquet's own view of a footer rounds decimal bounds, and leaves out column orders and counts of NaN. */
export function decodeMetadata(footer: Uint8Array): Metadata {
  const file: Struct = deserializeTCompactProtocol({ view: viewOf(footer), offset: 0 });
  return {
    root: schemaNode(structs(file.field_2, 'the schema').values()),
    groups: structs(file.field_4, 'the list of row groups').map((group) => ({
      rowCount: natural(group.field_3),
      chunks: structs(group.field_1, 'a list of column chunks').map(chunkMetadata),
    })),
    orders: optionalStructs(file.field_7, 'the list of column orders')?.map((order) =>
      order.field_1 ? 'type' : order.field_2 ? 'ieee754' : 'unknown',
    ),
    writer: file.field_6 ? text(file.field_6) : '',
    properties: new Map(
      optionalStructs(file.field_5, 'the list of properties')?.map(({ field_1: key, field_2: value }) => [
        lenientText(key),
        lenientText(value),
      ]),
    ),
  };
}

/** Takes a node and all below it from the elements, which are in depth-first order. */
function schemaNode(elements: Iterator<Struct>): SchemaNode {
  const element = struct(elements.next().value, 'an element of the schema');
  const children: SchemaNode[] = [];
  for (let left = natural(element.field_5 ?? 0); left > 0; left--) children.push(schemaNode(elements));
  return {
    name: text(element.field_4),
    repetition: FieldRepetitionTypes[element.field_3 as number],
    physical: children.length === 0 ? ParquetTypes[element.field_1 as number] : undefined,
    length: count(element.field_2) ?? 0,
    annotation: annotationOf(element),
    children,
  };
}

function annotationOf(element: Struct): Annotation | undefined {
  const logical = element.field_10 && logicalAnnotation(struct(element.field_10, 'a logical type'));
  if (logical) return logical as Annotation;
  if (element.field_6 === undefined) return element.field_10 ? { name: 'OTHER' } : undefined;
  const name = ConvertedTypes[element.field_6 as number] ?? 'OTHER';
  // The older annotations of a timestamp stand for an instant.
  return { name, scale: Number(element.field_7 ?? 0), precision: Number(element.field_8), isUtc: true };
}

function logicalAnnotation(union: Struct): Annotation | undefined {
  const [key] = Object.keys(union) as (keyof Struct)[];
  const name = LOGICAL_TYPES[key];
  if (!name) return undefined;
  const { field_1: first, field_2: second } = struct(union[key], 'a logical type');
  if (name === 'DECIMAL') return { name, scale: Number(first), precision: Number(second) };
  if (name === 'INT') return { name: `${second ? '' : 'U'}INT_${Number(first)}` };
  if (name !== 'TIME' && name !== 'TIMESTAMP') return { name };
  const unit = UNITS[Object.keys(struct(second, 'a unit of time'))[0]];
  return unit ? { name: `${name}_${unit}`, isUtc: first === true } : undefined;
}

function chunkMetadata(chunk: Struct): ChunkMetadata | undefined {
  if ((chunk.field_1 && text(chunk.field_1)) || chunk.field_8) return undefined;
  const details = struct(chunk.field_3, 'the description of a column chunk');
  const data = natural(details.field_9);
  // Some writers give a dictionary offset of 0 for none.
  const dictionary = count(details.field_11) || data;
  const usesDictionary = (pages: Struct): boolean =>
    PageTypes[pages.field_1 as number] === 'DICTIONARY_PAGE' ||
    Encodings[pages.field_2 as number]?.endsWith('_DICTIONARY');
  const pageCounts = optionalStructs(details.field_13, 'a list of page counts');
  const mayBeAllDictionary = dictionary < data && (pageCounts ?? []).every(usesDictionary);
  // Without counts of pages, PLAIN among the encodings may be that of the dictionary or of data.
  const isCertain = pageCounts?.length || (Array.isArray(details.field_2) && details.field_2.every(isIndexOrLevel));
  return {
    physical: ParquetTypes[details.field_1 as number],
    codec: CompressionCodecs[details.field_4 as number],
    valueCount: natural(details.field_5),
    // A chunk with no data page may have 0 for that offset.
    start: Math.min(dictionary, data || dictionary),
    length: natural(details.field_7),
    mayBeAllDictionary,
    onlyDictionary: mayBeAllDictionary && isCertain ? data - dictionary : undefined,
    statistics: storedStatistics((details.field_12 ?? {}) as Struct),
  };
}

function isIndexOrLevel(encoding: unknown): boolean {
  return ['PLAIN_DICTIONARY', 'RLE_DICTIONARY', 'RLE', 'BIT_PACKED'].includes(Encodings[encoding as number]);
}

function storedStatistics(statistics: Struct): StoredStatistics {
  const bytes = (field: unknown): Uint8Array | undefined => (field instanceof Uint8Array ? field : undefined);
  return {
    signedMax: bytes(statistics.field_1),
    signedMin: bytes(statistics.field_2),
    nullCount: count(statistics.field_3),
    distinctCount: count(statistics.field_4),
    max: bytes(statistics.field_5),
    min: bytes(statistics.field_6),
    isMaxInexact: statistics.field_7 === false,
    isMinInexact: statistics.field_8 === false,
    nanCount: count(statistics.field_9),
  };
}

function struct(field: unknown, what: string): Struct {
  if (typeof field === 'object' && field !== null && Object.getPrototypeOf(field) === Object.prototype)
    return field as Struct;
  throw new Error(`${what} is missing or malformed`);
}

function structs(field: unknown, what: string): Struct[] {
  if (!Array.isArray(field)) throw new Error(`${what} is missing or malformed`);
  return field.map((item) => struct(item, what));
}

function optionalStructs(field: unknown, what: string): Struct[] | undefined {
  return field === undefined ? undefined : structs(field, what);
}

function count(field: unknown): number | undefined {
  const number = typeof field === 'bigint' ? Number(field) : field;
  return typeof number === 'number' && Number.isSafeInteger(number) && number >= 0 ? number : undefined;
}

function natural(field: unknown): number {
  const number = count(field);
  if (number === undefined) throw new Error('a count or a position is invalid');
  return number;
}

function text(field: unknown): string {
  if (!(field instanceof Uint8Array)) throw new Error('a name is missing');
  return decodeText(field, 0, field.length);
}

/** Some writers keep bytes there. */
function lenientText(field: unknown): string {
  return field instanceof Uint8Array ? textDecoder('utf-8').decode(field) : '';
}
