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
import type { Type_Decimal } from '../../../gen/substrait/type_pb.js';
import { type DataType, MAX_DECIMAL_PRECISION, type SimpleKind, simpleType, withNullable } from '../../../ir/types.js';
import type { Dialect } from './dialect.js';
import { UNTYPED_NULL } from './untyped-null.js';

const NAMED_TYPES = new Map<string, DataType>([
  ...(['u8', 'u16', 'u32', 'u64'] as const).map((kind): [string, DataType] => [kind, simpleType(kind)]),
  // It holds only nulls, so any type will do.
  ['null', UNTYPED_NULL.type],
  ['fp16', simpleType('fp32')],
  ['large_string', simpleType('string')],
  ['large_binary', simpleType('binary')],
  ['time_seconds', { kind: 'time', precision: 0, nullable: false }],
  ['time_millis', { kind: 'time', precision: 3, nullable: false }],
  ['time_nanos', { kind: 'time', precision: 9, nullable: false }],
]);

const UNSIGNED: Partial<Record<DataType['kind'], SimpleKind>> = { i8: 'u8', i16: 'u16', i32: 'u32', i64: 'u64' };

/** Variations that change how values are stored, and not what they are. */
const ENCODING = /^(large_(string|binary|list)|(string|utf8|binary|list)_view|dictionary)$/;

/** Large and view containers, dictionaries, durations, and dates, times and decimals of twice the width. */
const LAST_VARIATION: Partial<Record<DataType['kind'], number>> = {
  string: 2,
  varchar: 2,
  fixedchar: 2,
  binary: 2,
  list: 2,
  map: 1,
  interval_day: 1,
  date: 1,
  time: 1,
  decimal: 1,
};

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
  if (reference > (unsigned ? 1 : (LAST_VARIATION[base.kind] ?? 0))) return undefined;
  dialect.note('arrowTypes');
  // A dictionary is written as a map from its codes to its values.
  if (base.kind === 'map') return withNullable(base.value, base.nullable);
  return unsigned ? simpleType(unsigned, base.nullable) : base;
}

/** A decimal of 256 bits is read with our most digits, as a table's is. A value that has more is an error. */
export function decimalPrecision({ precision, typeVariationReference }: Type_Decimal, { traits }: Dialect): number {
  const isWide = traits.numbersVariations && typeVariationReference === 1;
  return isWide ? Math.min(precision, MAX_DECIMAL_PRECISION) : precision;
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
