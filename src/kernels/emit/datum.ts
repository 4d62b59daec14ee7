import { type DataType, isFloat, type Range, rangeOf } from '../../ir/types.js';
import { encodeBytes, isNested } from '../../ir/value-bytes.js';
import { toInteger, type Value } from '../../ir/values.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type F64, f64, type I32, i32, type I64, i64, type Operand, type TypeName } from '../../wasm/operands.js';
import type { Dictionary } from './dictionary.js';
import { placeNested } from './place-nested.js';
import { fitsI64, hull } from './ranges.js';
import type { StaticData } from './static-data.js';

/**
 * How generated code holds a value. It follows from what is known of the values and not from their type: a
 * decimal(38) that is known to be small takes one register.
 */
export type Shape =
  | { readonly form: 'bool' }
  | { readonly form: 'int'; readonly range: Range }
  | { readonly form: 'wide'; readonly range: Range }
  | { readonly form: 'float' }
  | { readonly form: 'bytes' }
  | { readonly form: 'nested'; readonly type: DataType }
  | { readonly form: 'coded'; readonly dictionary: Dictionary };

type Of<Form extends Shape['form']> = Extract<Shape, { form: Form }>;

export type Bool = Of<'bool'> & { readonly value: I32 };
export type Int = Of<'int'> & { readonly value: I64 };
export type Wide = Of<'wide'> & { readonly low: I64; readonly high: I64 };
/** An fp32 is held as the f64 of the same value. */
export type Float = Of<'float'> & { readonly value: F64 };
export type Bytes = Of<'bytes'> & { readonly pointer: I32; readonly length: I32; readonly constant?: Uint8Array };
export type Coded = Of<'coded'> & { readonly value: I32 };
/**
 * Rows of the VECTORs at `vectors`: a list's or map's elements in its one vector, or one row in the vector of each of a
 * struct's fields. Its type gives the layout, and says nothing about nulls.
 */
export type Nested = Of<'nested'> & { readonly vectors: I32; readonly start: I32; readonly length: I32 };
export type Exact = Int | Wide;

/** A value in generated code. Under a null its other parts are arbitrary and must not be followed. */
export type Datum = (Bool | Exact | Float | Bytes | Coded | Nested) & {
  /** Absent where it is known never to be null. */
  readonly isNull?: I32;
};

export function bool(value: I32): Bool {
  return { form: 'bool', value };
}

export function int(value: I64, range: Range): Int {
  return { form: 'int', value, range };
}

export function float(value: F64): Float {
  return { form: 'float', value };
}

export function bytes(pointer: I32, length: I32): Bytes {
  return { form: 'bytes', pointer, length };
}

export function nested(type: DataType, vectors: I32, start: I32, length: I32): Nested {
  return { form: 'nested', type, vectors, start, length };
}

export function exactConstant(value: bigint): Exact {
  const range = { min: value, max: value };
  return fitsI64(range) ? int(i64(value), range) : { form: 'wide', low: i64(value), high: i64(value >> 64n), range };
}

export function constant(value: Value, type: DataType, data: StaticData): Datum {
  if (value === null) return { ...zero(rangeOf(type) ? exactConstant(0n) : shapeOfType(type)), isNull: i32(1) };
  if (typeof value === 'boolean') return bool(i32(Number(value)));
  if (isFloat(type)) return float(f64(value as number));
  if (rangeOf(type)) return exactConstant(toInteger(value));
  if (isNested(type)) return assemble(shapeOfType(type), placeNested(value, type, (part) => data.add(part)).map(i32));
  const content = encodeBytes(value, type);
  return { ...bytes(i32(data.add(content)), i32(content.length)), constant: content };
}

export function exactShape(range: Range): Shape {
  return { form: fitsI64(range) ? 'int' : 'wide', range };
}

/** The shape that holds every value of a type. */
export function shapeOfType(type: DataType): Shape {
  if (isNested(type)) return { form: 'nested', type };
  const range = rangeOf(type);
  return range ? exactShape(range) : { form: type.kind === 'bool' ? 'bool' : isFloat(type) ? 'float' : 'bytes' };
}

/** A shape that holds the values of both, which are of one type. */
export function commonShape(a: Shape, b: Shape): Shape {
  if ('range' in a && 'range' in b) return exactShape(hull(a.range, b.range));
  if (a.form === 'coded') return b.form === 'coded' && a.dictionary === b.dictionary ? a : { form: 'bytes' };
  return a;
}

export function isExactDatum(datum: Datum): datum is Datum & Exact {
  return datum.form === 'int' || datum.form === 'wide';
}

export function toWide(exact: Exact): Wide {
  return exact.form === 'wide'
    ? exact
    : { form: 'wide', low: exact.value, high: exact.value.shr(63), range: exact.range };
}

/** The datum with its dictionary code, if it has one, replaced by the text. */
export function decoded(fn: FunctionBuilder, datum: Datum): Datum {
  if (datum.form !== 'coded') return datum;
  const entry = fn.let(zeroIfNull(datum.value, datum.isNull).shl(3));
  const { table } = datum.dictionary;
  return { ...bytes(fn.let(entry.loadI32(table)), fn.let(entry.loadI32(table + 4))), isNull: datum.isNull };
}

/** The same value in another shape, which must be able to hold it. */
export function reshape(fn: FunctionBuilder, datum: Datum, shape: Shape): Datum {
  if (shape.form === 'bytes') return decoded(fn, datum);
  if (!isExactDatum(datum)) return datum;
  const { low, high } = toWide(datum);
  return assemble(shape, [low, high], datum.isNull);
}

export const PART_TYPES: Readonly<Record<Shape['form'], readonly TypeName[]>> = {
  bool: ['i32'],
  int: ['i64'],
  wide: ['i64', 'i64'],
  float: ['f64'],
  bytes: ['i32', 'i32'],
  coded: ['i32'],
  nested: ['i32', 'i32', 'i32'],
};

export function partsOf(datum: Datum): readonly Operand[] {
  if (datum.form === 'nested') return [datum.vectors, datum.start, datum.length];
  return datum.form === 'wide'
    ? [datum.low, datum.high]
    : datum.form === 'bytes'
      ? [datum.pointer, datum.length]
      : [datum.value];
}

/** The inverse of `partsOf`. */
export function assemble(shape: Shape, [first, second, third]: readonly Operand[], isNull?: I32): Datum {
  switch (shape.form) {
    case 'bool':
      return { form: 'bool', value: first as I32, isNull };
    case 'int':
      return { form: 'int', value: first as I64, range: shape.range, isNull };
    case 'wide':
      return { form: 'wide', low: first as I64, high: second as I64, range: shape.range, isNull };
    case 'float':
      return { form: 'float', value: first as F64, isNull };
    case 'bytes':
      return { form: 'bytes', pointer: first as I32, length: second as I32, isNull };
    case 'nested':
      return { ...nested(shape.type, first as I32, second as I32, third as I32), isNull };
    case 'coded':
      return { form: 'coded', value: first as I32, dictionary: shape.dictionary, isNull };
  }
}

/** Evaluates every part here, once. */
export function fix<T extends Datum>(fn: FunctionBuilder, datum: T): T {
  const parts = partsOf(datum).map((part) => fn.let(part));
  return { ...datum, ...assemble(datum, parts, datum.isNull && fn.let(datum.isNull)) };
}

export function zero(shape: Shape): Datum {
  return assemble(
    shape,
    PART_TYPES[shape.form].map((type) => (type === 'i32' ? i32(0) : type === 'i64' ? i64(0) : f64(0))),
  );
}

export function withoutNull<T extends Datum>(datum: T): T {
  return { ...datum, isNull: undefined };
}

/** True where any of the flags that are present is. */
export function anyOf(flags: readonly (I32 | undefined)[]): I32 | undefined {
  return flags.reduce((a, b) => (a && b ? a.or(b) : (a ?? b)), undefined);
}

export function unlessNull(fn: FunctionBuilder, isNull: I32 | undefined, body: () => void): void {
  if (isNull) fn.if(isNull.not(), body);
  else body();
}

export function isTrue(datum: Datum): I32 {
  return zeroIfNull((datum as Bool).value, datum.isNull);
}

export function zeroIfNull(value: I32, isNull: I32 | undefined): I32 {
  return isNull ? isNull.select(i32(0), value) : value;
}
