import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { type Expression, type Literal, literal } from '../../../ir/expressions.js';
import { mapSteps } from '../../../ir/list-steps.js';
import type { Steps } from '../../../ir/steps.js';
import {
  type DataType,
  formatType,
  isBinary,
  isInteger,
  isText,
  powerOfTen,
  rangeOf,
  type SimpleKind,
  simpleType,
  withNullable,
} from '../../../ir/types.js';
import { fromInteger, toInteger, type Value } from '../../../ir/values.js';
import { SECONDS_PER_DAY } from '../../../values/calendar.js';
import { isSteps, collectSteps } from '../../bind/pace.js';
import { constantValue } from '../../lower/constant-value.js';
import {
  aliasedType,
  bindKind,
  bindType,
  checkedDecimalType,
  microsecondType,
  oldTimestampType,
  sizedType,
  structType,
  temporalType,
  userDefinedType,
  varied,
} from '../bind-type.js';
import { type Context, handlerFor, type Handlers } from '../context.js';
import { wrappedValue } from '../dialect/arrow-types.js';
import { withDays } from '../dialect/interval-days.js';
import { subsecondsOf } from '../dialect/old-fields.js';
import { UNTYPED_NULL } from '../dialect/untyped-null.js';
import { count, invalid, required, unsupported } from '../plan-errors.js';
import { unify } from '../unify.js';

type LiteralMessage = proto.Expression_Literal;
type Rest = [place: string, context: Context, variation: number];

const simple =
  (kind: SimpleKind) =>
  (value: Value): Literal =>
    literal(value, simpleType(kind));

const LITERALS: Handlers<LiteralMessage['literalType'], Rest, Literal | Steps<Literal>> = {
  boolean: simple('bool'),
  i8: simple('i8'),
  i16: simple('i16'),
  i32: simple('i32'),
  i64: simple('i64'),
  fp32: (value) => literal(Math.fround(value), simpleType('fp32')),
  fp64: simple('fp64'),
  string: simple('string'),
  binary: simple('binary'),
  date: simple('date'),
  uuid: (bytes, place) => literal(sixteenBytes(bytes, 'uuid', place), simpleType('uuid')),
  fixedChar: (text, place) => literal(text, sizedType('fixedchar', [...text].length, place)),
  varChar: varcharLiteral,
  fixedBinary: (bytes, place) => literal(bytes, sizedType('fixedbinary', bytes.length, place)),
  decimal: decimalLiteral,
  time: (value, _, context) => literal(value, microsecondType('time', context)),
  timestamp: (value, place, context, unit) => literal(value, oldTimestampType('timestamp', unit, place, context)),
  timestampTz: (value, place, context, unit) => literal(value, oldTimestampType('timestamp_tz', unit, place, context)),
  precisionTime: ({ value, precision }, place) => literal(value, temporalType('time', precision, place)),
  precisionTimestamp: ({ value, precision }, place) => literal(value, temporalType('timestamp', precision, place)),
  precisionTimestampTz: ({ value, precision }, place) => literal(value, temporalType('timestamp_tz', precision, place)),
  intervalYearToMonth: (interval) => literal(monthsOf(interval), simpleType('interval_year')),
  intervalDayToSecond: dayIntervalLiteral,
  intervalCompound: compoundIntervalLiteral,
  null: (type, place, context) => literal(null, bindType(type, place, context)),
  struct: structLiteral,
  list: listLiteral,
  map: mapLiteral,
  emptyList: (value, place, context) => literal([], bindKind({ case: 'list', value }, place, context)),
  emptyMap: (value, place, context) => literal([], bindKind({ case: 'map', value }, place, context)),
  userDefined: userDefinedLiteral,
};

export function* bindLiteral(message: LiteralMessage | undefined, place: string, context: Context): Steps<Expression> {
  const { literalType: choice, nullable, typeVariationReference: variation } = required(message, place, 'a literal');
  if (choice.case === 'null' && choice.value.kind.case === undefined) {
    context.dialect.note('untypedNull');
    return UNTYPED_NULL;
  }
  const at = `${place}.${choice.case}`;
  const result = handlerFor(LITERALS, choice, 'literal', place)(choice.value, at, context, variation);
  const plain = isSteps(result) ? yield* result : result;
  if (choice.case === 'null' && choice.value.kind.case === 'userDefined') {
    if (context.extensions.typeAt(choice.value.kind.value.typeReference, at) === 'null') return UNTYPED_NULL;
  }
  if (choice.case === 'null' || choice.case === 'emptyList' || choice.case === 'emptyMap') return plain;
  const type = varied(withNullable(plain.type, nullable), choice.case!, variation, at, context);
  return literal(
    checkRange(type.kind === plain.type.kind ? plain.value : asUnsigned(plain.value, type), type, at),
    type,
  );
}

/** An unsigned value travels in the signed field of its width, so the upper half of its range arrives negative. */
function asUnsigned(value: Value, type: DataType): Value {
  const integer = toInteger(value);
  const size = rangeOf(type)!.max + 1n;
  return fromInteger(integer < 0n && integer >= -size / 2n ? integer + size : integer, type);
}

function checkRange(value: Value, type: DataType, place: string): Value {
  const range = type.kind === 'time' ? { min: 0n, max: SECONDS_PER_DAY * powerOfTen(type.precision) } : rangeOf(type);
  if (range === undefined || (toInteger(value) >= range.min && toInteger(value) <= range.max)) return value;
  throw invalid(`a literal does not fit ${formatType(type)}`, place, String(value), `${range.min} to ${range.max}`);
}

function sixteenBytes(bytes: Uint8Array, noun: string, place: string): Uint8Array {
  if (bytes.length === 16) return bytes;
  throw invalid(`a ${noun} literal has the wrong size`, place, count(bytes.length, 'byte'), '16');
}

function varcharLiteral({ value, length }: proto.Expression_Literal_VarChar, place: string): Literal {
  const actual = [...value].length;
  if (actual <= length) return literal(value, sizedType('varchar', length, place));
  throw invalid('a varchar literal is too long', place, count(actual, 'character'), `at most ${length}`);
}

function decimalLiteral({ value, precision, scale }: proto.Expression_Literal_Decimal, place: string): Literal {
  const view = new DataView(sixteenBytes(value, 'decimal', place).buffer, value.byteOffset, 16);
  const unscaled = (view.getBigInt64(8, true) << 64n) | view.getBigUint64(0, true);
  return literal(unscaled, checkedDecimalType(precision, scale, place));
}

function monthsOf({ years, months }: proto.Expression_Literal_IntervalYearToMonth): number {
  return 12 * years + months;
}

function dayIntervalLiteral(
  interval: proto.Expression_Literal_IntervalDayToSecond,
  place: string,
  { dialect }: Context,
): Literal {
  const { precision, subseconds } = subsecondsOf(interval, dialect);
  const type = temporalType('interval_day', precision, place);
  const seconds = BigInt(interval.days) * SECONDS_PER_DAY + BigInt(interval.seconds);
  return literal(seconds * powerOfTen(precision) + subseconds, type);
}

function compoundIntervalLiteral(
  { intervalYearToMonth: years, intervalDayToSecond: days }: proto.Expression_Literal_IntervalCompound,
  place: string,
  context: Context,
): Literal {
  const months = checkRange(years ? monthsOf(years) : 0, simpleType('interval_year'), place);
  const rest = days && dayIntervalLiteral(days, `${place}.intervalDayToSecond`, context);
  const precision = rest?.type.kind === 'interval_day' ? rest.type.precision : 0;
  const units = rest ? checkRange(rest.value, rest.type, place) : 0n;
  const value = withDays([months, units], literal(BigInt(days?.days ?? 0), simpleType('i64')));
  return literal(value, temporalType('interval_compound', precision, place));
}

function* structLiteral({ fields }: proto.Expression_Literal_Struct, place: string, context: Context): Steps<Literal> {
  const bound = yield* collectSteps(fields, (field, i) => bindLiteral(field, `${place}.fields[${i}]`, context));
  return literal(yield* valuesOf(bound, place, context), structType(bound.map(({ type }) => type)));
}

function* listLiteral({ values }: proto.Expression_Literal_List, place: string, context: Context): Steps<Literal> {
  const items = yield* collectSteps(values, (value, i) => bindLiteral(value, `${place}.values[${i}]`, context));
  const elements = yield* alike(items, 'the elements of a list', place, context);
  return literal(elements.values, { kind: 'list', element: elements.type, nullable: false });
}

function* mapLiteral({ keyValues }: proto.Expression_Literal_Map, place: string, context: Context): Steps<Literal> {
  const side = (name: 'key' | 'value'): Steps<Expression[]> =>
    collectSteps(keyValues, (pair, i) => bindLiteral(pair[name], `${place}.keyValues[${i}].${name}`, context));
  const keys = yield* alike(yield* side('key'), 'the keys of a map', place, context);
  const values = yield* alike(yield* side('value'), 'the values of a map', place, context);
  const pairs = yield* mapSteps(keys.values, (key, i) => [key, values.values[i]]);
  return literal(pairs, { kind: 'map', key: keys.type, value: values.type, nullable: false });
}

function* alike(
  items: Expression[],
  what: string,
  place: string,
  context: Context,
): Steps<{ values: Value[]; type: DataType }> {
  if (items.length === 0) throw invalid(`${what} are missing`, place, 'none', 'some, or emptyList or emptyMap');
  const unified = yield* unify(items, what, place, context);
  const nullable = unified.some(({ type }) => type.nullable);
  return { values: yield* valuesOf(unified, place, context), type: withNullable(unified[0].type, nullable) };
}

function valuesOf(items: readonly Expression[], place: string, { limits }: Context): Steps<Value[]> {
  return mapSteps(items, (item) => {
    const value = constantValue(item, limits);
    if (value === undefined) throw invalid(`a literal does not fit ${formatType(item.type)}`, place);
    return value;
  });
}

function userDefinedLiteral(message: proto.Expression_Literal_UserDefined, place: string, context: Context): Literal {
  const { typeAnchorType: anchor, typeParameters, val } = message;
  const type =
    anchor.case === 'typeAliasReference'
      ? aliasedType(anchor.value, place, context)
      : userDefinedType(anchor.value ?? 0, typeParameters, place, context);
  const value = val.case === 'struct' ? digitsIn(val.value, type, place) : val.value && wrappedValue(val.value);
  if ((typeof value === 'bigint' || typeof value === 'number') && rangeOf(type)) {
    return literal(fromInteger(toInteger(checkRange(value, type, place)), type), type);
  }
  if (typeof value === 'string' && isText(type)) return literal(value, type);
  if (value instanceof Uint8Array && isBinary(type)) return literal(value, type);
  throw unsupported(`this encoding of a ${type.kind} literal`, place);
}

/** The catalogue's unsigned integers are a struct of one string of decimal digits. */
function digitsIn({ fields }: proto.Expression_Literal_Struct, type: DataType, place: string): bigint | undefined {
  if (!isInteger(type)) return undefined;
  const only = fields.length === 1 ? fields[0].literalType : undefined;
  if (only?.case === 'string' && /^\d+$/.test(only.value)) return BigInt(only.value);
  throw invalid(`a ${type.kind} literal is malformed`, `${place}.struct`, undefined, 'one string of decimal digits');
}
