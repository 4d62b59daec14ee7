import type { ArrowForm } from './arrow-form.js';

export type IntegerKind = 'i8' | 'i16' | 'i32' | 'i64' | 'u8' | 'u16' | 'u32' | 'u64';
export type FloatKind = 'fp32' | 'fp64';
export type SimpleKind = IntegerKind | FloatKind | 'bool' | 'string' | 'binary' | 'date' | 'interval_year' | 'uuid';
export type SizedKind = 'fixedchar' | 'varchar' | 'fixedbinary';
export type TemporalKind = 'time' | 'timestamp' | 'timestamp_tz' | 'interval_day' | 'interval_compound';

interface Kind<K extends string> {
  readonly kind: K;
  readonly nullable: boolean;
}

export type SimpleType = Kind<SimpleKind>;
export interface SizedType extends Kind<SizedKind> {
  readonly length: number;
}
export interface TemporalType extends Kind<TemporalKind> {
  /** Decimal digits of a second, 0 to 12. */
  readonly precision: number;
  /** Of a `timestamp_tz`: the IANA name or the offset of the clock that it is read on. Default: UTC. */
  readonly zone?: string;
}
export interface DecimalType extends Kind<'decimal'> {
  readonly precision: number;
  readonly scale: number;
}
export interface ListType extends Kind<'list'> {
  readonly element: DataType;
}
export interface MapType extends Kind<'map'> {
  readonly key: DataType;
  readonly value: DataType;
}
export interface StructType extends Kind<'struct'> {
  readonly fields: readonly Field[];
}

export type DataType = SimpleType | SizedType | TemporalType | DecimalType | ListType | MapType | StructType;

export interface Field {
  readonly name: string;
  readonly type: DataType;
  /** Only on the columns of a table and of a query's output. */
  readonly form?: ArrowForm;
}

/** Inclusive bounds of an integer, or of a decimal's unscaled value. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export const MAX_DECIMAL_PRECISION = 38;

export function simpleType(kind: SimpleKind, nullable = false): DataType {
  return { kind, nullable };
}

export function decimalType(precision: number, scale: number, nullable = false): DecimalType {
  return { kind: 'decimal', precision, scale, nullable };
}

export function withNullable<T extends DataType>(type: T, nullable: boolean): T {
  return type.nullable === nullable ? type : { ...type, nullable };
}

/** Of two types that are the same, the one that allows a null wherever either does. It has the first zone and names given. */
export function withNestedNulls(a: DataType, b: DataType): DataType {
  const nullable = a.nullable || b.nullable;
  if (a.kind === 'list' && b.kind === 'list') return { ...a, nullable, element: withNestedNulls(a.element, b.element) };
  if (a.kind === 'map' && b.kind === 'map') {
    return { ...a, nullable, key: withNestedNulls(a.key, b.key), value: withNestedNulls(a.value, b.value) };
  }
  if (a.kind === 'struct' && b.kind === 'struct') {
    const fields = a.fields.map(({ name, type }, i) => ({
      name: name || b.fields[i].name,
      type: withNestedNulls(type, b.fields[i].type),
    }));
    return { ...a, nullable, fields };
  }
  return withNullable('zone' in b && !('zone' in a) ? b : a, nullable);
}

export function isInteger(type: DataType): type is Kind<IntegerKind> {
  return Object.hasOwn(INTEGER_RANGES, type.kind);
}

export function isFloat(type: DataType): type is Kind<FloatKind> {
  return type.kind === 'fp32' || type.kind === 'fp64';
}

/** An integer or a decimal. */
export function isExact(type: DataType): boolean {
  return type.kind === 'decimal' || isInteger(type);
}

export function isNumeric(type: DataType): boolean {
  return isExact(type) || isFloat(type);
}

export function isText(type: DataType): boolean {
  return type.kind === 'string' || type.kind === 'varchar' || type.kind === 'fixedchar';
}

export function isBinary(type: DataType): boolean {
  return type.kind === 'binary' || type.kind === 'fixedbinary';
}

/** A decimal's scale; 0 for every other type. */
export function scaleOf(type: DataType): number {
  return type.kind === 'decimal' ? type.scale : 0;
}

const POWERS_OF_TEN = Array.from({ length: 80 }, (_, exponent) => 10n ** BigInt(exponent));

export function powerOfTen(exponent: number): bigint {
  return POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}

const signed = (bits: bigint): Range => ({ min: -(1n << (bits - 1n)), max: (1n << (bits - 1n)) - 1n });
const unsigned = (bits: bigint): Range => ({ min: 0n, max: (1n << bits) - 1n });
const symmetric = (max: bigint): Range => ({ min: -max, max });

export const INTEGER_RANGES: Readonly<Record<IntegerKind, Range>> = {
  i8: signed(8n),
  i16: signed(16n),
  i32: signed(32n),
  i64: signed(64n),
  u8: unsigned(8n),
  u16: unsigned(16n),
  u32: unsigned(32n),
  u64: unsigned(64n),
};

/** The values that a type can hold, for the types that are held as one integer. */
export function rangeOf(type: DataType): Range | undefined {
  if (isInteger(type)) return INTEGER_RANGES[type.kind];
  switch (type.kind) {
    case 'decimal':
      return symmetric(powerOfTen(type.precision) - 1n);
    case 'date':
    case 'interval_year':
      return INTEGER_RANGES.i32;
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
      return INTEGER_RANGES.i64;
    case 'interval_day':
      return symmetric((1n << 32n) * 86_400n * powerOfTen(type.precision));
    default:
      return undefined;
  }
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

/** Whether two types are the same apart from nullability, zones and the names of struct fields, at any depth. */
export function sameType(a: DataType, b: DataType): boolean {
  return a === b || (a.kind === b.kind && spell(a, false) === spell(b, false));
}

/**
 * Whether values of the two types compare and hash alike with no conversion: exact numbers of one scale,
 * floats, text of any kind, or the same type.
 */
export function directlyComparable(a: DataType, b: DataType): boolean {
  if (isExact(a) && isExact(b)) return scaleOf(a) === scaleOf(b);
  return (isFloat(a) && isFloat(b)) || (isText(a) && isText(b)) || (isBinary(a) && isBinary(b)) || sameType(a, b);
}

/** The type in Substrait's notation, such as `decimal?<15,2>`. */
export function formatType(type: DataType): string {
  return spell(type, true);
}

function spell(type: DataType, detailed: boolean): string {
  const parameters = parametersOf(type, detailed);
  return `${type.kind}${detailed && type.nullable ? '?' : ''}${parameters === undefined ? '' : `<${parameters}>`}`;
}

function parametersOf(type: DataType, detailed: boolean): string | number | undefined {
  switch (type.kind) {
    case 'decimal':
      return `${type.precision},${type.scale}`;
    case 'timestamp_tz':
      return detailed && type.zone !== undefined ? `${type.precision},${type.zone}` : type.precision;
    case 'list':
      return spell(type.element, detailed);
    case 'map':
      return `${spell(type.key, detailed)},${spell(type.value, detailed)}`;
    case 'struct':
      return type.fields
        .map(({ name, type }) => `${detailed && name ? `${name}:` : ''}${spell(type, detailed)}`)
        .join();
    default:
      return 'length' in type ? type.length : 'precision' in type ? type.precision : undefined;
  }
}
