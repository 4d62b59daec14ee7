import { MillraceError } from '../ir/errors.js';
import type { Call, Expression } from '../ir/expressions.js';
import type { FunctionOptions, ScalarFunction } from '../ir/functions.js';
import { type DataType, directlyComparable, formatType, isInteger, withNullable } from '../ir/types.js';
import { canFail } from '../ir/walk-expression.js';
import { commonType } from '../values/common-type.js';
import { type Mask, maskedType } from './mask.js';
import {
  listElementFunction,
  makeListFunction,
  makeMapFunction,
  makeStructFunction,
  mapValueFunction,
  maskFunction,
  structFieldFunction,
} from './scalar/nested-values.js';

export function makeStruct(fields: readonly Expression[], names: readonly string[] = []): Expression {
  const types = fields.map(({ type }, i) => ({ name: names[i] ?? '', type }));
  return apply(makeStructFunction, fields, { kind: 'struct', fields: types, nullable: false });
}

/** Takes one or more elements of one type. */
export function makeList(elements: readonly Expression[]): Expression {
  return apply(makeListFunction, elements, { kind: 'list', element: typeOfAll(elements), nullable: false });
}

/** Takes one or more keys of one type, and as many values of one type. A null key is an error. */
export function makeMap(keys: readonly Expression[], values: readonly Expression[], place?: string): Expression {
  const args = keys.flatMap((key, i) => [key, values[i]]);
  const key = withNullable(typeOfAll(keys), false);
  return { ...apply(makeMapFunction, args, { kind: 'map', key, value: typeOfAll(values), nullable: false }), place };
}

/** Null where the struct is. */
export function structField(input: Expression, index: number): Expression {
  const field = input.type.kind === 'struct' ? input.type.fields[index] : undefined;
  if (!field) throw new MillraceError('invalid_plan', `${formatType(input.type)} has no field ${index}`);
  if (input.kind === 'call' && input.fn === makeStructFunction) {
    if (input.args.every((arg, i) => i === index || !canFail(arg))) return input.args[index];
  }
  const type = withNullable(field.type, field.type.nullable || input.type.nullable);
  return apply(structFieldFunction, [input], type, { index: String(index) });
}

/** Offsets count from 0, or back from the end if negative. One outside the list gives null. */
export function listElement(input: Expression, offset: Expression, place?: string): Expression {
  const { element } = ofKind('list', input.type, place);
  if (!isInteger(offset.type)) throw wrongType("a list's offset", offset.type, 'an integer', place);
  return apply(listElementFunction, [input, offset], withNullable(element, true));
}

/** The value of the first entry with the key, or null. */
export function mapValue(input: Expression, key: Expression, place?: string): Expression {
  const map = ofKind('map', input.type, place);
  if (!directlyComparable(key.type, map.key)) throw wrongType("a map's key", key.type, formatType(map.key), place);
  return apply(mapValueFunction, [input, key], withNullable(map.value, true));
}

/** The mask must fit the input's type. */
export function masked(input: Expression, mask: Mask | undefined): Expression {
  return mask ? apply(maskFunction, [input], maskedType(mask, input.type), { mask: JSON.stringify(mask) }) : input;
}

/** The type of a value that a plan reaches into. */
export function ofKind<Kind extends 'struct' | 'list' | 'map'>(
  kind: Kind,
  type: DataType,
  place: string | undefined,
): Extract<DataType, { kind: Kind }> {
  if (type.kind !== kind) throw wrongType('the value that is referred into', type, `a ${kind}`, place);
  return type as Extract<DataType, { kind: Kind }>;
}

function wrongType(what: string, type: DataType, expected: string, place: string | undefined): MillraceError {
  return new MillraceError('invalid_plan', `${what} has the wrong type`, { found: formatType(type), expected, place });
}

function typeOfAll(expressions: readonly Expression[]): DataType {
  return commonType(expressions.map(({ type }) => type))!;
}

function apply(fn: ScalarFunction, args: readonly Expression[], type: DataType, options: FunctionOptions = {}): Call {
  return { kind: 'call', fn, args, options, type };
}
