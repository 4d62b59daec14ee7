import type { CompressionCodec, Encoding, LogicalType, SchemaElement } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { logicalType } from 'hyparquet-writer/src/metadata.js';
import { serializeTCompactProtocol, ThriftStruct } from 'hyparquet-writer/src/thrift.js';
import {
  CompressionCodecs,
  ConvertedTypes,
  Encodings,
  FieldRepetitionTypes,
  PageTypes,
  ParquetTypes,
} from 'hyparquet/src/constants.js';
import { type Group, type Leaf, leavesOf, schemaElements } from './file-schema.js';
import type { Bounds } from './value-bounds.js';

// The numbered fields are those of parquet.thrift. The library's own `writeMetadata` does not serve: it takes
// statistics as JavaScript values, and needs every row group as objects, ten times their size as bytes.

export interface PageSummary {
  readonly kind: 'DATA_PAGE' | 'DICTIONARY_PAGE';
  readonly entries: number;
  readonly encoding: Encoding;
}

export interface ChunkSummary {
  readonly leaf: Leaf;
  readonly entries: number;
  readonly encodings: readonly Encoding[];
  /** Sizes include the pages' headers. */
  readonly storedSize: number;
  readonly uncompressedSize: number;
  /** 0 if there is no dictionary. */
  readonly dictionarySize: number;
  readonly nullCount: number;
  readonly nanCount?: number;
  readonly bounds?: Bounds;
}

export const MAGIC = new TextEncoder().encode('PAR1');

const THRIFT = { byte: 3, list: 9, struct: 12 };

export function pageHeader({ kind, entries, encoding }: PageSummary, size: number, storedSize: number): Uint8Array {
  const values = { field_1: entries, field_2: Encodings.indexOf(encoding) };
  const levels = Encodings.indexOf('RLE');
  return thrift({
    field_1: PageTypes.indexOf(kind),
    field_2: size,
    field_3: storedSize,
    ...(kind === 'DATA_PAGE' ? { field_5: { ...values, field_3: levels, field_4: levels } } : { field_7: values }),
  });
}

/** The footer's entry for a row group whose chunks follow each other from `start`. */
export function rowGroupEntry(
  chunks: readonly ChunkSummary[],
  rows: number,
  start: number,
  codec: CompressionCodec,
): Uint8Array {
  let end = start;
  const columns = chunks.map((chunk) => {
    const column = { field_2: 0n, field_3: chunkMetadata(chunk, end, codec) };
    end += chunk.storedSize;
    return column;
  });
  return thrift({
    field_1: columns,
    field_2: BigInt(chunks.reduce((size, chunk) => size + chunk.uncompressedSize, 0)),
    field_3: BigInt(rows),
    field_5: BigInt(start),
    field_6: BigInt(end - start),
  });
}

/** All that follows the last row group. */
export function footer(schema: Group, arrowSchema: string, rows: number, rowGroups: readonly Uint8Array[]): Uint8Array {
  const writer = new ByteWriter();
  const head = thrift({ field_1: 1, field_2: schemaElements(schema).map(elementMetadata), field_3: BigInt(rows) });
  // In place of the head's end mark comes field 4, the list of row groups. Each field's number is stored as the
  // step from the one before, so the tail counts from there.
  writer.appendBytes(head.subarray(0, -1));
  writer.appendUint8((1 << 4) | THRIFT.list);
  writer.appendUint8((Math.min(rowGroups.length, 15) << 4) | THRIFT.struct);
  if (rowGroups.length >= 15) writer.appendVarInt(rowGroups.length);
  for (const entry of rowGroups) writer.appendBytes(entry);
  const [properties, createdBy, columnOrders] = [5 - 4, 6 - 4, 7 - 4];
  const typeDefinedOrders = leavesOf(schema).map(() => ({ field_1: {} }));
  writer.appendBytes(
    thrift({
      [`field_${properties}`]: [{ field_1: 'ARROW:schema', field_2: arrowSchema }],
      [`field_${createdBy}`]: 'millrace',
      [`field_${columnOrders}`]: typeDefinedOrders,
    }),
  );
  writer.appendUint32(writer.offset);
  writer.appendBytes(MAGIC);
  return writer.getBytes();
}

function chunkMetadata(chunk: ChunkSummary, start: number, codec: CompressionCodec): object {
  const { leaf, bounds, dictionarySize, nanCount } = chunk;
  return {
    field_1: ParquetTypes.indexOf(leaf.format.physical),
    field_2: chunk.encodings.map((encoding) => Encodings.indexOf(encoding)),
    field_3: leaf.path,
    field_4: CompressionCodecs.indexOf(codec),
    field_5: BigInt(chunk.entries),
    field_6: BigInt(chunk.uncompressedSize),
    field_7: BigInt(chunk.storedSize),
    field_9: BigInt(start + dictionarySize),
    field_11: dictionarySize > 0 ? BigInt(start) : undefined,
    field_12: {
      field_3: BigInt(chunk.nullCount),
      field_5: bounds?.max,
      field_6: bounds?.min,
      field_7: bounds?.maxIsExact,
      field_8: bounds?.minIsExact,
      field_9: nanCount === undefined ? undefined : BigInt(nanCount),
    },
  };
}

function elementMetadata(element: SchemaElement): object {
  return {
    field_1: element.type && ParquetTypes.indexOf(element.type),
    field_2: element.type_length,
    field_3: element.repetition_type && FieldRepetitionTypes.indexOf(element.repetition_type),
    field_4: element.name,
    field_5: element.num_children,
    field_6: element.converted_type && ConvertedTypes.indexOf(element.converted_type),
    field_7: element.scale,
    field_8: element.precision,
    field_10: annotationMetadata(element.logical_type),
  };
}

function annotationMetadata(logical: LogicalType | undefined): object | undefined {
  if (logical?.type !== 'INTEGER') return logicalType(logical as Parameters<typeof logicalType>[0]);
  // The library writes the width as an i32, where strict readers need an i8. A bool's value is its type code.
  const { bitWidth, isSigned } = logical;
  return {
    field_10: new ThriftStruct([
      [1, THRIFT.byte, bitWidth],
      [2, isSigned ? 1 : 2, isSigned],
    ]),
  };
}

function thrift(fields: Record<string, unknown>): Uint8Array {
  const writer = new ByteWriter(64);
  serializeTCompactProtocol(writer, fields as Parameters<typeof serializeTCompactProtocol>[1]);
  return writer.getBytes().slice();
}
