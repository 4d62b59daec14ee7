import * as arrow from 'apache-arrow';
import { type ArrowForm, arrowForm, withForm } from '../../ir/arrow-form.js';
import { type DataType, decimalType, type Field, MAX_DECIMAL_PRECISION, simpleType } from '../../ir/types.js';
import type { IntegerKind } from '../../ir/types.js';
import { withZone } from '../../ir/zones.js';
import {
  BOOL8_EXTENSION,
  carriedExtension,
  extensionMetadata,
  extensionName,
  type FieldMetadata,
  UUID_EXTENSION,
} from './extension-types.js';

/** Stands for a type that cannot be read, so that the table's other columns still can. */
export const UNREADABLE = simpleType('binary', true);

/**
 * Every field is nullable: Arrow JS neither sets nor enforces that flag with care, so only a batch's validity tells.
 * A column of Arrow's null type is text, which casts to the most types. It keeps that type in the output only where
 * the schema `isFinal`: that of a stream often comes from its first batch, and values may follow.
 */
export function fieldsFromArrow(schema: arrow.Schema, { isFinal = false } = {}): Field[] {
  return schema.fields.map((field) => {
    const type = typeFromArrow(field.type as arrow.DataType, field.metadata);
    return withForm({ name: field.name, type: type ?? UNREADABLE }, type && formFromArrow(field, isFinal));
  });
}

export function schemaToArrow(fields: readonly Field[]): arrow.Schema {
  return new arrow.Schema(fields.map(fieldToArrow));
}

/** The type that holds an Arrow type's values, if there is one. */
export function typeFromArrow(type: arrow.DataType, metadata?: FieldMetadata): DataType | undefined {
  const nullable = true;
  switch (type.typeId) {
    case arrow.Type.Bool:
      return simpleType('bool', nullable);
    case arrow.Type.Int: {
      const { isSigned, bitWidth } = type as arrow.Int;
      if (bitWidth === 8 && extensionName(metadata) === BOOL8_EXTENSION) return simpleType('bool', nullable);
      return simpleType(`${isSigned ? 'i' : 'u'}${bitWidth}` as IntegerKind, nullable);
    }
    case arrow.Type.Float:
      return simpleType((type as arrow.Float).precision === arrow.Precision.DOUBLE ? 'fp64' : 'fp32', nullable);
    case arrow.Type.Decimal: {
      // A wider decimal is readable as long as its values have no more digits than ours.
      const { precision, scale } = type as arrow.Decimal;
      if (precision < 1 || scale < 0 || scale > MAX_DECIMAL_PRECISION) return undefined;
      return decimalType(Math.min(Math.max(precision, scale), MAX_DECIMAL_PRECISION), scale, nullable);
    }
    case arrow.Type.Null:
    case arrow.Type.Utf8:
    case arrow.Type.LargeUtf8:
    case arrow.Type.Utf8View:
      return simpleType('string', nullable);
    case arrow.Type.Binary:
    case arrow.Type.LargeBinary:
    case arrow.Type.BinaryView:
      return simpleType('binary', nullable);
    case arrow.Type.FixedSizeBinary: {
      const length = (type as arrow.FixedSizeBinary).byteWidth;
      const isUuid = length === 16 && extensionName(metadata) === UUID_EXTENSION;
      return isUuid ? simpleType('uuid', nullable) : { kind: 'fixedbinary', length, nullable };
    }
    case arrow.Type.Date:
      return simpleType('date', nullable);
    case arrow.Type.Time:
      return { kind: 'time', precision: 3 * (type as arrow.Time).unit, nullable };
    case arrow.Type.Timestamp: {
      const { unit, timezone } = type as arrow.Timestamp;
      const zone = timezone && timezone !== 'UTC' ? timezone : undefined;
      return withZone({ kind: timezone ? 'timestamp_tz' : 'timestamp', precision: 3 * unit, nullable }, zone);
    }
    case arrow.Type.Duration:
      return { kind: 'interval_day', precision: 3 * (type as arrow.Duration).unit, nullable };
    case arrow.Type.Interval: {
      const { unit } = type as arrow.Interval;
      if (unit === arrow.IntervalUnit.YEAR_MONTH) return simpleType('interval_year', nullable);
      if (unit === arrow.IntervalUnit.DAY_TIME) return { kind: 'interval_day', precision: 3, nullable };
      return { kind: 'interval_compound', precision: 9, nullable };
    }
    case arrow.Type.Dictionary:
      return typeFromArrow((type as arrow.Dictionary).dictionary as arrow.DataType, metadata);
    default:
      return nestedFromArrow(type);
  }
}

/** The Arrow unit for a precision: the coarsest that loses no digit, or nanoseconds. */
export function timeUnitFor(precision: number): arrow.TimeUnit {
  return Math.min(Math.ceil(precision / 3), arrow.TimeUnit.NANOSECOND);
}

function formFromArrow({ type, metadata }: arrow.Field<arrow.DataType>, isFinal: boolean): ArrowForm | undefined {
  if (arrow.DataType.isDictionary(type)) return formFromArrow(new arrow.Field('', type.dictionary), isFinal);
  const { children } = type.typeId === arrow.Type.Map ? (type.children[0].type as arrow.DataType) : type;
  return arrowForm({
    isNull: isFinal && type.typeId === arrow.Type.Null,
    listSize: arrow.DataType.isFixedSizeList(type) ? type.listSize : undefined,
    extension: carriedExtension(metadata),
    parts: children?.map((child) => formFromArrow(child, isFinal)),
  });
}

function nestedFromArrow({ typeId, children }: arrow.DataType): DataType | undefined {
  const fields: Field[] = [];
  for (const child of children ?? []) {
    const type = typeFromArrow(child.type as arrow.DataType, child.metadata);
    if (!type) return undefined;
    fields.push({ name: child.name, type });
  }
  switch (typeId) {
    case arrow.Type.Struct:
      return { kind: 'struct', fields, nullable: true };
    case arrow.Type.List:
    case arrow.Type.LargeList:
    case arrow.Type.FixedSizeList:
      return { kind: 'list', element: fields[0].type, nullable: true };
    case arrow.Type.Map: {
      const entry = fields[0].type;
      if (entry.kind !== 'struct' || entry.fields.length !== 2) return undefined;
      return { kind: 'map', key: entry.fields[0].type, value: entry.fields[1].type, nullable: true };
    }
    default:
      return undefined;
  }
}

function fieldToArrow({ name, type, form }: Field): arrow.Field {
  const extension = type.kind === 'uuid' ? { name: UUID_EXTENSION, metadata: '' } : form?.extension;
  const metadata = extension ? extensionMetadata(extension) : new Map<string, string>();
  if (form?.isNull) return new arrow.Field(name, new arrow.Null(), true, metadata);
  return new arrow.Field(name, typeToArrow(type, form), type.nullable, metadata);
}

const PLAIN_TYPES = {
  ...{ i8: arrow.Int8, i16: arrow.Int16, i32: arrow.Int32, i64: arrow.Int64 },
  ...{ u8: arrow.Uint8, u16: arrow.Uint16, u32: arrow.Uint32, u64: arrow.Uint64 },
  ...{ bool: arrow.Bool, fp32: arrow.Float32, fp64: arrow.Float64 },
  ...{ string: arrow.Utf8, varchar: arrow.Utf8, fixedchar: arrow.Utf8, binary: arrow.Binary },
  ...{ date: arrow.DateDay, interval_year: arrow.IntervalYearMonth, interval_compound: arrow.IntervalMonthDayNano },
};
const TIMES = [arrow.TimeSecond, arrow.TimeMillisecond, arrow.TimeMicrosecond, arrow.TimeNanosecond];

function typeToArrow(type: DataType, { listSize, parts = [] }: ArrowForm = {}): arrow.DataType {
  switch (type.kind) {
    case 'decimal':
      return new arrow.Decimal(type.scale, type.precision, 128);
    case 'uuid':
      return new arrow.FixedSizeBinary(16);
    case 'fixedbinary':
      return new arrow.FixedSizeBinary(type.length);
    case 'time':
      return new TIMES[timeUnitFor(type.precision)]();
    case 'timestamp':
    case 'timestamp_tz':
      return new arrow.Timestamp(
        timeUnitFor(type.precision),
        type.kind === 'timestamp_tz' ? (type.zone ?? 'UTC') : null,
      );
    case 'interval_day':
      return new arrow.Duration(timeUnitFor(type.precision));
    case 'list': {
      const item = fieldToArrow({ name: 'item', type: type.element, form: parts[0] });
      return listSize === undefined ? new arrow.List(item) : new arrow.FixedSizeList(listSize, item);
    }
    case 'struct':
      return new arrow.Struct(type.fields.map((field, i) => fieldToArrow({ ...field, form: parts[i] })));
    case 'map': {
      const key = fieldToArrow({ name: 'key', type: { ...type.key, nullable: false }, form: parts[0] });
      const entry = new arrow.Struct([key, fieldToArrow({ name: 'value', type: type.value, form: parts[1] })]);
      return new arrow.Map_(new arrow.Field('entries', entry, false));
    }
    default:
      return new PLAIN_TYPES[type.kind]();
  }
}
