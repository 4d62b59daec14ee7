import { childTypes } from '../ir/chunk.js';
import {
  contains,
  type DataType,
  decimalType,
  INTEGER_RANGES,
  type IntegerKind,
  isBinary,
  isExact,
  isInteger,
  isNumeric,
  isText,
  MAX_DECIMAL_PRECISION,
  rangeOf,
  sameType,
  scaleOf,
  simpleType,
  withNestedNulls,
  withNullable,
} from '../ir/types.js';
import { isNested } from '../ir/value-bytes.js';
import { withZonesOf } from '../ir/zones.js';

/**
 * The type that values of all these types convert to, nullable if any of them is. Decimals keep the largest scale,
 * so the conversion fails on a value that then needs more than 38 digits. Text yields to a temporal type.
 */
export function commonType(types: readonly DataType[]): DataType | undefined {
  const type = types.length === 0 ? undefined : widest(types);
  const nullable = types.some((type) => type.nullable);
  return type && withNullable(type, nullable);
}

/** The digits before the point that an integer or decimal type may need. */
export function wholeDigits(type: DataType): number {
  return type.kind === 'decimal' ? type.precision - type.scale : String(rangeOf(type)!.max).length;
}

/** A date or a timestamp. */
export function isInstant({ kind }: DataType): boolean {
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamp_tz';
}

export function isInterval({ kind }: DataType): boolean {
  return kind === 'interval_year' || kind === 'interval_day' || kind === 'interval_compound';
}

/** A temporal type's digits of a second; 0 where it has none. */
export function secondDigits(type: DataType): number {
  return 'precision' in type ? type.precision : 0;
}

function widest(types: readonly DataType[]): DataType | undefined {
  const [first] = types;
  if (types.every((type) => sameType(type, first))) return types.reduce(withNestedNulls);
  if (isNested(first)) return types.every(({ kind }) => kind === first.kind) ? widestNested(types) : undefined;
  if (types.every(isExact)) return widestExact(types);
  if (types.every(isNumeric)) return simpleType('fp64');
  if (types.every(isText)) return simpleType('string');
  if (types.every(isBinary)) return simpleType('binary');
  if (types.some(isText)) {
    const type = widest(types.filter((type) => !isText(type)));
    return type && (isInstant(type) || type.kind === 'time' || type.kind === 'uuid') ? type : undefined;
  }
  const precision = Math.max(...types.map(secondDigits));
  if (types.every(isInstant)) {
    const zoned = types.some(({ kind }) => kind === 'timestamp_tz');
    return types.reduce(withZonesOf, { kind: zoned ? 'timestamp_tz' : 'timestamp', precision, nullable: false });
  }
  const sameKind = types.every(({ kind }) => kind === first.kind);
  return sameKind && 'precision' in first ? { ...first, precision } : undefined;
}

/** Part by part. Fields go by position, and keep the first names given. */
function widestNested(types: readonly DataType[]): DataType | undefined {
  const all = types.map((type) => (type.kind === 'map' ? [type.key, type.value] : childTypes(type)));
  if (all.some(({ length }) => length !== all[0].length)) return undefined;
  const parts = all[0].map((_, i) => commonType(all.map((each) => each[i])));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const first = types.find((type) => type.kind === 'struct' && type.fields.some(({ name }) => name !== '')) ?? types[0];
  if (first.kind === 'struct')
    return { ...first, fields: first.fields.map(({ name }, i) => ({ name, type: parts[i] })) };
  return first.kind === 'map'
    ? { ...first, key: parts[0], value: parts[1] }
    : { kind: 'list', element: parts[0], nullable: false };
}

const INTEGERS_BY_WIDTH: readonly IntegerKind[] = ['i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64'];

function widestExact(types: readonly DataType[]): DataType {
  if (types.every(isInteger)) {
    const kind = INTEGERS_BY_WIDTH.find((kind) =>
      types.every((type) => contains(INTEGER_RANGES[kind], rangeOf(type)!)),
    );
    if (kind) return simpleType(kind);
  }
  const scale = Math.max(...types.map(scaleOf));
  return decimalType(Math.min(Math.max(...types.map(wholeDigits)) + scale, MAX_DECIMAL_PRECISION), scale);
}

export function isTemporal(type: DataType): boolean {
  return isInstant(type) || isInterval(type) || type.kind === 'time';
}
