import type { ParquetType } from 'hyparquet';
import { type DataType, decimalType, type IntegerKind, MAX_DECIMAL_PRECISION, simpleType } from '../../ir/types.js';
import type { SchemaNode } from './metadata.js';

/** How a leaf of the schema is stored, and the type that it is read as. */
export interface ColumnFormat {
  readonly physical: ParquetType;
  /** Bytes for each stored value; 0 for BYTE_ARRAY. */
  readonly width: number;
  readonly type: DataType;
  /** Polars' integers, which are little-endian, unlike a decimal. */
  readonly int128?: 'signed' | 'unsigned';
  /** What becomes of old days in the hybrid calendar. */
  readonly rebasing?: 'rebase' | 'refuse';
  /** Whether the user has let INT96 lose its nanoseconds. */
  readonly dropsDigits?: boolean;
}

const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };
const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** Undefined for a group, and for a type that the engine does not have. */
export function formatOf(node: SchemaNode): ColumnFormat | undefined {
  const { physical } = node;
  if (!physical) return undefined;
  const width = physical === 'FIXED_LEN_BYTE_ARRAY' ? node.length : WIDTHS[physical];
  const type = leafType(node);
  return type && (width > 0 || physical === 'BYTE_ARRAY') ? { physical, width, type } : undefined;
}

/** Whether the stored integers are the values of the type, as they are. */
export function isPlainInteger({ physical, type, rebasing }: ColumnFormat): boolean {
  return !rebasing && (physical === 'INT32' || (physical === 'INT64' && type.kind !== 'date'));
}

/** An annotation that is unknown, or does not suit the physical type, leaves the physical type. */
function leafType(node: SchemaNode): DataType | undefined {
  const { physical, length } = node;
  const nullable = node.repetition === 'OPTIONAL';
  const is = (name: string): boolean => node.annotation?.name === name;
  if (is('DECIMAL')) return decimalOf(node, nullable);
  switch (physical) {
    case 'BOOLEAN':
      return simpleType('bool', nullable);
    case 'FLOAT':
      return simpleType('fp32', nullable);
    case 'DOUBLE':
      return simpleType('fp64', nullable);
    case 'INT32':
    case 'INT64':
      if (physical === 'INT32' && is('DATE')) return simpleType('date', nullable);
      return temporalOf(node, nullable) ?? simpleType(integerKind(node), nullable);
    case 'INT96':
      return { kind: 'timestamp', precision: 6, nullable };
    case 'BYTE_ARRAY':
      return simpleType(['UTF8', 'ENUM', 'JSON'].some(is) ? 'string' : 'binary', nullable);
    case 'FIXED_LEN_BYTE_ARRAY':
      if (length === 16 && is('UUID')) return simpleType('uuid', nullable);
      if (length === 2 && is('FLOAT16')) return simpleType('fp32', nullable);
      if (length === 12 && is('INTERVAL')) return { kind: 'interval_compound', precision: 3, nullable };
      return { kind: 'fixedbinary', length, nullable };
    default:
      return undefined;
  }
}

function decimalOf({ physical, annotation }: SchemaNode, nullable: boolean): DataType | undefined {
  const { precision = 0, scale = 0 } = annotation!;
  if (!['INT32', 'INT64', 'BYTE_ARRAY', 'FIXED_LEN_BYTE_ARRAY'].includes(physical!)) return undefined;
  // A wider decimal is readable as long as its values have no more digits than ours.
  const digits = Math.min(precision, MAX_DECIMAL_PRECISION);
  return digits >= 1 && scale >= 0 && scale <= digits ? decimalType(digits, scale, nullable) : undefined;
}

function temporalOf({ annotation }: SchemaNode, nullable: boolean): DataType | undefined {
  const [name, unit] = (annotation?.name ?? '').split('_');
  const precision = UNIT_DIGITS[unit as keyof typeof UNIT_DIGITS];
  if (name === 'TIME') return { kind: 'time', precision, nullable };
  if (name !== 'TIMESTAMP') return undefined;
  return { kind: annotation!.isUtc ? 'timestamp_tz' : 'timestamp', precision, nullable };
}

function integerKind({ physical, annotation }: SchemaNode): IntegerKind {
  const [, unsigned, declared] = /^(U?)INT_(\d+)$/.exec(annotation?.name ?? '') ?? [];
  const bits = physical === 'INT64' ? 64 : declared === '8' || declared === '16' ? declared : 32;
  return `${unsigned ? 'u' : 'i'}${bits}`;
}
