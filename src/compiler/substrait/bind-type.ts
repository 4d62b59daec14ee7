import { type Type, Type_Nullability } from '../../gen/substrait/type_pb.js';
import {
  type DataType,
  decimalType,
  MAX_DECIMAL_PRECISION,
  type SimpleKind,
  simpleType,
  type SizedKind,
  type TemporalKind,
  withNullable,
} from '../../ir/types.js';
import { type Context, handlerFor, type Handlers } from './context.js';
import {
  arrowType,
  decimalPrecision,
  namedVariation,
  numberedVariation,
  oldTimestampPrecision,
} from './dialect/arrow-types.js';
import { invalid, required, unsupported } from './plan-errors.js';

/** `aliases` are those being expanded, to catch one that contains itself. */
type TypeContext = Pick<Context, 'extensions' | 'dialect' | 'size'> & { readonly aliases?: readonly number[] };

const simple = (kind: SimpleKind) => (): DataType => simpleType(kind);

/** Each gives the plain type. Nullability and variation are alike for all, and are applied afterwards. */
export const TYPES: Handlers<Type['kind'], [place: string, context: TypeContext], DataType> = {
  bool: simple('bool'),
  i8: simple('i8'),
  i16: simple('i16'),
  i32: simple('i32'),
  i64: simple('i64'),
  fp32: simple('fp32'),
  fp64: simple('fp64'),
  string: simple('string'),
  binary: simple('binary'),
  date: simple('date'),
  uuid: simple('uuid'),
  intervalYear: simple('interval_year'),
  fixedChar: ({ length }, place) => sizedType('fixedchar', length, place),
  varchar: ({ length }, place) => sizedType('varchar', length, place),
  fixedBinary: ({ length }, place) => sizedType('fixedbinary', length, place),
  decimal: (type, place, { dialect }) => checkedDecimalType(decimalPrecision(type, dialect), type.scale, place),
  precisionTime: ({ precision }, place) => temporalType('time', precision, place),
  precisionTimestamp: ({ precision }, place) => temporalType('timestamp', precision, place),
  precisionTimestampTz: ({ precision }, place) => temporalType('timestamp_tz', precision, place),
  intervalCompound: ({ precision }, place) => temporalType('interval_compound', precision, place),
  intervalDay: ({ precision }, place, context) =>
    precision === undefined ? microsecondType('interval_day', context) : temporalType('interval_day', precision, place),
  time: (_, __, context) => microsecondType('time', context),
  timestamp: (type, place, context) => oldTimestampType('timestamp', type.typeVariationReference, place, context),
  timestampTz: (type, place, context) => oldTimestampType('timestamp_tz', type.typeVariationReference, place, context),
  list: ({ type }, place, context) => ({
    kind: 'list',
    element: bindType(type, `${place}.type`, context),
    nullable: false,
  }),
  map: ({ key, value }, place, context) => ({
    kind: 'map',
    key: bindType(key, `${place}.key`, context),
    value: bindType(value, `${place}.value`, context),
    nullable: false,
  }),
  struct: ({ types }, place, context) =>
    structType(types.map((type, i) => bindType(type, `${place}.types[${i}]`, context))),
  userDefined: ({ typeReference, typeParameters }, place, context) =>
    userDefinedType(typeReference, typeParameters, place, context),
  userDefinedTypeReference: (anchor, place, context) => {
    context.dialect.note('oldTypeReference', place);
    return userDefinedType(anchor, [], place, context);
  },
  alias: ({ typeAliasReference }, place, context) => aliasedType(typeAliasReference, place, context),
};

/** A type whose nullability is not stated is nullable. Struct fields have no names yet. */
export function bindType(type: Type | undefined, place: string, context: TypeContext): DataType {
  return bindKind(required(type, place, 'a type').kind, place, context);
}

export function bindKind(kind: Type['kind'], place: string, context: TypeContext): DataType {
  const at = `${place}.${kind.case}`;
  context.size.enter(place);
  const plain = handlerFor(TYPES, kind, 'type', place)(kind.value, at, context);
  context.size.leave();
  if (typeof kind.value !== 'object') return withNullable(plain, true);
  const nullable = !('nullability' in kind.value) || kind.value.nullability !== Type_Nullability.REQUIRED;
  const variation = 'typeVariationReference' in kind.value ? kind.value.typeVariationReference : 0;
  return varied(withNullable(plain, nullable), kind.case!, variation, at, context);
}

/** The type under a variation. `written` is the member of the type's or literal's oneof. */
export function varied(type: DataType, written: string, anchor: number, place: string, context: TypeContext): DataType {
  // The deleted timestamp types have already read their variation as a unit.
  if (anchor === 0 || written === 'timestamp' || written === 'timestampTz') return type;
  const name = context.extensions.variationAt(anchor);
  const { dialect } = context;
  const result = name === undefined ? numberedVariation(type, anchor, dialect) : namedVariation(type, name, dialect);
  if (result !== undefined) return result;
  if (name === undefined && !dialect.traits.numbersVariations) {
    throw invalid('the type variation is not declared', place, `anchor ${anchor}`, 'a declared anchor, or 0');
  }
  throw unsupported(`the variation ${name === undefined ? anchor : `"${name}"`} of ${type.kind}`, place);
}

export function sizedType(kind: SizedKind, length: number, place: string): DataType {
  if (length < 0) throw invalid(`bad length of a ${kind}`, place, `${length}`, 'no negative number');
  return { kind, length, nullable: false };
}

export function checkedDecimalType(precision: number, scale: number, place: string): DataType {
  if (precision >= 1 && precision <= MAX_DECIMAL_PRECISION && scale >= 0 && scale <= precision) {
    return decimalType(precision, scale);
  }
  const expected = `a precision of 1 to ${MAX_DECIMAL_PRECISION} and a scale of 0 to the precision`;
  throw invalid('bad decimal type', place, `decimal<${precision},${scale}>`, expected);
}

export function temporalType(kind: TemporalKind, precision: number, place: string): DataType {
  if (precision < 0 || precision > 12) throw invalid(`bad precision of a ${kind}`, place, `${precision}`, '0 to 12');
  return { kind, precision, nullable: false };
}

export function microsecondType(kind: TemporalKind, { dialect }: TypeContext): DataType {
  dialect.note('oldTimeTypes');
  return { kind, precision: 6, nullable: false };
}

export function oldTimestampType(kind: TemporalKind, variation: number, place: string, context: TypeContext): DataType {
  const precision = oldTimestampPrecision(variation, context.dialect);
  if (precision === undefined) throw unsupported(`the variation ${variation} of ${kind}`, place);
  return { kind, precision, nullable: false };
}

export function structType(types: readonly DataType[]): DataType {
  return { kind: 'struct', fields: types.map((type) => ({ name: '', type })), nullable: false };
}

export function userDefinedType(
  anchor: number,
  parameters: readonly unknown[],
  place: string,
  { extensions }: TypeContext,
): DataType {
  const name = extensions.typeAt(anchor, place);
  if (parameters.length > 0) throw unsupported(`a parameter of the type "${name}"`, `${place}.typeParameters`);
  const type = arrowType(name);
  if (type === undefined) throw unsupported(`the user-defined type "${name}"`, place);
  return type;
}

export function aliasedType(anchor: number, place: string, context: TypeContext): DataType {
  const { aliases = [] } = context;
  if (aliases.includes(anchor)) throw invalid(`type alias ${anchor} contains itself`, place);
  return bindType(context.extensions.aliasAt(anchor, place), place, { ...context, aliases: [...aliases, anchor] });
}
