// pyarrow and DataFusion write the Arrow types that Substrait lacks as user-defined types or as variations.
import { fromBinary } from '@bufbuild/protobuf';
import {
  type Any,
  anyIs,
  BytesValueSchema,
  Int32ValueSchema,
  Int64ValueSchema,
  StringValueSchema,
  UInt64ValueSchema,
} from '@bufbuild/protobuf/wkt';
import { type DataType, isText, type SimpleKind, simpleType } from '../../../ir/types.js';
import type { Dialect } from './dialect.js';

const NAMED_TYPES = new Map<string, DataType>([
  ...(['u8', 'u16', 'u32', 'u64'] as const).map((kind): [string, DataType] => [kind, simpleType(kind)]),
  // It holds only nulls, so any type will do.
  ['null', simpleType('i32')],
  ['large_string', simpleType('string')],
  ['large_binary', simpleType('binary')],
  ['time_seconds', { kind: 'time', precision: 0, nullable: false }],
  ['time_millis', { kind: 'time', precision: 3, nullable: false }],
  ['time_nanos', { kind: 'time', precision: 9, nullable: false }],
]);

const UNSIGNED: Partial<Record<DataType['kind'], SimpleKind>> = { i8: 'u8', i16: 'u16', i32: 'u32', i64: 'u64' };

/** Variations that change how values are stored, and not what they are. */
const ENCODING = /^(large_(string|binary|list)|(string|utf8|binary|list)_view|dictionary)$/;

export const PAYLOAD_TYPES = [
  UInt64ValueSchema,
  Int64ValueSchema,
  Int32ValueSchema,
  StringValueSchema,
  BytesValueSchema,
];

export function arrowType(name: string): DataType | undefined {
  return NAMED_TYPES.get(name.toLowerCase());
}

/** The type under a variation that the plan declares by name. */
export function namedVariation(base: DataType, name: string, dialect: Dialect): DataType | undefined {
  const unsigned = UNSIGNED[base.kind];
  const isUnsigned = unsigned !== undefined && (name === unsigned || name === 'unsigned');
  if (!isUnsigned && !ENCODING.test(name)) return undefined;
  dialect.note('arrowTypes');
  return isUnsigned ? simpleType(unsigned, base.nullable) : base;
}

/** The type under one of the fixed numbers that DataFusion uses without declaring them. */
export function numberedVariation(base: DataType, reference: number, dialect: Dialect): DataType | undefined {
  if (!dialect.traits.numbersVariations) return undefined;
  const unsigned = UNSIGNED[base.kind];
  const isContainer = isText(base) || base.kind === 'binary' || base.kind === 'list';
  const isTime = base.kind === 'time';
  if (reference > (isContainer ? 2 : 1) || !(unsigned || isContainer || isTime)) return undefined;
  dialect.note('arrowTypes');
  return unsigned ? simpleType(unsigned, base.nullable) : base;
}

/** The precision of the deleted timestamp types. DataFusion counts seconds, and each variation adds three digits. */
export function oldTimestampPrecision(variation: number, dialect: Dialect): number | undefined {
  if (dialect.traits.numbersVariations && variation <= 3) {
    dialect.note('timestampVariation');
    return 3 * variation;
  }
  dialect.note('oldTimeTypes');
  return variation === 0 ? 6 : undefined;
}

/** The value in the protobuf wrapper message that Arrow uses for a user-defined literal. */
export function wrappedValue(payload: Any): bigint | number | string | Uint8Array | undefined {
  const schema = PAYLOAD_TYPES.find((candidate) => anyIs(payload, candidate));
  try {
    return schema && fromBinary(schema, payload.value).value;
  } catch {
    return undefined;
  }
}
