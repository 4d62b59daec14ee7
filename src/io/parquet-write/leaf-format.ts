import type { ConvertedType, LogicalType, ParquetType } from 'hyparquet';
import type { ArrowForm } from '../../ir/arrow-form.js';
import { LAYOUT_WIDTH, layoutOf } from '../../ir/chunk.js';
import { type DataType, isInteger, isText, type TemporalType } from '../../ir/types.js';
import { JSON_EXTENSION } from '../arrow/extension-types.js';

/** How the values of a type that is not nested are stored. */
export interface LeafFormat {
  readonly physical: ParquetType;
  /** Bytes for each value; 0 for BYTE_ARRAY, and 1 for BOOLEAN until it is packed. */
  readonly width: number;
  /** How statistics compare values. Integers in byte arrays are big-endian. */
  readonly order: 'signed' | 'unsigned' | 'float' | 'text' | 'none';
  readonly logical?: LogicalType;
  /** The older annotation, for readers that know no other. */
  readonly converted?: ConvertedType;
}

const INT32 = { physical: 'INT32', width: 4, order: 'signed' } as const;
const INT64 = { physical: 'INT64', width: 8, order: 'signed' } as const;
const BYTES = { physical: 'BYTE_ARRAY', width: 0, order: 'unsigned' } as const;
const FIXED = { physical: 'FIXED_LEN_BYTE_ARRAY', order: 'unsigned' } as const;

export function leafFormat(type: DataType, form?: ArrowForm): LeafFormat {
  if (form?.isNull) return { ...INT32, logical: { type: 'NULL' } };
  if (isText(type) && form?.extension?.name === JSON_EXTENSION) {
    return { ...BYTES, order: 'text', logical: { type: 'JSON' }, converted: 'JSON' };
  }
  if (isText(type)) return { ...BYTES, order: 'text', logical: { type: 'STRING' }, converted: 'UTF8' };
  if (isInteger(type)) return integerFormat(type);
  switch (type.kind) {
    case 'bool':
      return { physical: 'BOOLEAN', width: 1, order: 'unsigned' };
    case 'fp32':
      return { physical: 'FLOAT', width: 4, order: 'float' };
    case 'fp64':
      return { physical: 'DOUBLE', width: 8, order: 'float' };
    case 'decimal': {
      const { precision, scale } = type;
      const storage = precision <= 9 ? INT32 : precision <= 18 ? INT64 : { ...FIXED, width: 16 };
      return { ...storage, order: 'signed', logical: { type: 'DECIMAL', precision, scale }, converted: 'DECIMAL' };
    }
    case 'date':
      return { ...INT32, logical: { type: 'DATE' }, converted: 'DATE' };
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
      return temporalFormat(type);
    case 'interval_day':
      // As Arrow's writers store a duration. Its unit is in the footer's Arrow schema.
      return INT64;
    case 'interval_year':
    case 'interval_compound':
      return { ...FIXED, width: 12, order: 'none', converted: 'INTERVAL' };
    case 'uuid':
      return { ...FIXED, width: 16, logical: { type: 'UUID' } };
    case 'fixedbinary':
      return type.length > 0 ? { ...FIXED, width: type.length } : BYTES;
    case 'binary':
      return BYTES;
    default:
      throw new TypeError(`${type.kind} is nested`);
  }
}

/** The digits of the coarsest Parquet unit that loses none of the type's, or of nanoseconds. */
export function storedDigits({ precision }: TemporalType): 3 | 6 | 9 {
  return precision <= 3 ? 3 : precision <= 6 ? 6 : 9;
}

function integerFormat(type: DataType): LeafFormat {
  const bitWidth = 8 * LAYOUT_WIDTH[layoutOf(type)];
  const isSigned = type.kind.startsWith('i');
  const storage = bitWidth === 64 ? INT64 : INT32;
  if (isSigned && bitWidth >= 32) return storage;
  return {
    ...storage,
    order: isSigned ? 'signed' : 'unsigned',
    logical: { type: 'INTEGER', bitWidth, isSigned },
    converted: `${isSigned ? '' : 'U'}INT_${bitWidth}` as ConvertedType,
  };
}

function temporalFormat(type: TemporalType): LeafFormat {
  const unit = ({ 3: 'MILLIS', 6: 'MICROS', 9: 'NANOS' } as const)[storedDigits(type)];
  const name = type.kind === 'time' ? 'TIME' : 'TIMESTAMP';
  return {
    ...(name === 'TIME' && unit === 'MILLIS' ? INT32 : INT64),
    logical: { type: name, unit, isAdjustedToUTC: type.kind === 'timestamp_tz' },
    converted: unit === 'NANOS' ? undefined : `${name}_${unit}`,
  };
}
