import type { ParquetType, SchemaElement, SchemaTree } from 'hyparquet';
import { type DataType, decimalType, type IntegerKind, MAX_DECIMAL_PRECISION, simpleType } from '../../ir/types.js';

/** How a flat column is stored, and the type that it is read as. */
export interface ColumnFormat {
  readonly physical: ParquetType;
  /** Bytes for each stored value; 0 for BYTE_ARRAY. */
  readonly width: number;
  /** Nullable exactly when pages carry definition levels. */
  readonly type: DataType;
}

/** Stands for a type that cannot be read, so that the table's other columns still can. */
const UNREADABLE = simpleType('binary', true);

const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };
const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** Undefined for a nested column, and for a type that the engine does not have. */
export function formatOf({ element, children }: SchemaTree): ColumnFormat | undefined {
  const physical = element.type;
  if (!physical || children.length > 0 || element.repetition_type === 'REPEATED') return undefined;
  const width = physical === 'FIXED_LEN_BYTE_ARRAY' ? (element.type_length ?? 0) : WIDTHS[physical];
  const type = leafType(element);
  return type && (width > 0 || physical === 'BYTE_ARRAY') ? { physical, width, type } : undefined;
}

/** The type of any column, also one that cannot be read: a plan may list it in its schema all the same. */
export function columnType(node: SchemaTree): DataType {
  const type = singleType(node);
  return node.element.repetition_type === 'REPEATED' ? { kind: 'list', element: type, nullable: false } : type;
}

function singleType({ element, children }: SchemaTree): DataType {
  if (children.length === 0) return leafType(element) ?? UNREADABLE;
  const nullable = element.repetition_type === 'OPTIONAL';
  const annotation = element.logical_type?.type ?? element.converted_type;
  const [repeated] = children;
  if (annotation?.startsWith('MAP') && repeated.children.length === 2) {
    return { kind: 'map', key: columnType(repeated.children[0]), value: columnType(repeated.children[1]), nullable };
  }
  if (annotation === 'LIST') {
    // In the older two-level forms, the repeated node is itself the element.
    const wraps = repeated.children.length === 1 && !['array', `${element.name}_tuple`].includes(repeated.element.name);
    return { kind: 'list', element: wraps ? columnType(repeated.children[0]) : singleType(repeated), nullable };
  }
  const fields = children.map((child) => ({ name: child.element.name, type: columnType(child) }));
  return { kind: 'struct', fields, nullable };
}

/** An annotation that is unknown, or does not suit the physical type, leaves the physical type. */
function leafType(element: SchemaElement): DataType | undefined {
  const { type: physical, logical_type: logical, converted_type: converted, type_length: length = 0 } = element;
  const nullable = element.repetition_type === 'OPTIONAL';
  const is = (name: string): boolean => logical?.type === name || converted === name;
  if (is('DECIMAL')) return decimalOf(element, nullable);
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
      return temporalOf(element, nullable) ?? simpleType(integerKind(element), nullable);
    case 'INT96':
      // Nanoseconds would end at 2262, and these files often use 9999-12-31 for "never".
      return { kind: 'timestamp', precision: 6, nullable };
    case 'BYTE_ARRAY':
      return simpleType(['STRING', 'UTF8', 'ENUM', 'JSON'].some(is) ? 'string' : 'binary', nullable);
    case 'FIXED_LEN_BYTE_ARRAY':
      if (length === 16 && is('UUID')) return simpleType('uuid', nullable);
      if (length === 2 && is('FLOAT16')) return simpleType('fp32', nullable);
      if (length === 12 && is('INTERVAL')) return { kind: 'interval_compound', precision: 3, nullable };
      return { kind: 'fixedbinary', length, nullable };
    default:
      return undefined;
  }
}

function decimalOf(element: SchemaElement, nullable: boolean): DataType | undefined {
  const { precision = 0, scale = 0 } = element.logical_type?.type === 'DECIMAL' ? element.logical_type : element;
  if (!['INT32', 'INT64', 'BYTE_ARRAY', 'FIXED_LEN_BYTE_ARRAY'].includes(element.type ?? '')) return undefined;
  // A wider decimal is readable as long as its values have no more digits than ours.
  const digits = Math.min(precision, MAX_DECIMAL_PRECISION);
  return digits >= 1 && scale >= 0 && scale <= digits ? decimalType(digits, scale, nullable) : undefined;
}

function temporalOf(element: SchemaElement, nullable: boolean): DataType | undefined {
  const { logical_type: logical, converted_type: converted } = element;
  const modern = logical?.type === 'TIME' || logical?.type === 'TIMESTAMP' ? logical : undefined;
  const [name, unit] = modern ? [modern.type, modern.unit] : (converted ?? '').split('_');
  const precision = UNIT_DIGITS[unit as keyof typeof UNIT_DIGITS];
  if (name === 'TIME') return { kind: 'time', precision, nullable };
  if (name !== 'TIMESTAMP') return undefined;
  return { kind: modern?.isAdjustedToUTC ? 'timestamp_tz' : 'timestamp', precision, nullable };
}

function integerKind({ type, logical_type: logical, converted_type: converted }: SchemaElement): IntegerKind {
  const modern = logical?.type === 'INTEGER' ? logical : undefined;
  const unsigned = modern ? !modern.isSigned : converted?.startsWith('UINT_');
  const declared = modern?.bitWidth ?? Number(/^U?INT_(\d+)$/.exec(converted ?? '')?.[1]);
  const bits = type === 'INT64' ? 64 : declared === 8 || declared === 16 ? declared : 32;
  return `${unsigned ? 'u' : 'i'}${bits}`;
}
