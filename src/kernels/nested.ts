import { MillraceError } from '../ir/errors.js';
import type { Call, Expression } from '../ir/expressions.js';
import type { FunctionOptions, ScalarFunction } from '../ir/functions.js';
import { type DataType, formatType, withNullable } from '../ir/types.js';
import { canFail } from '../ir/walk-expression.js';
import { makeStructFunction, structFieldFunction } from './scalar/nested-values.js';

export function makeStruct(fields: readonly Expression[], names: readonly string[] = []): Expression {
  const types = fields.map(({ type }, i) => ({ name: names[i] ?? '', type }));
  return apply(makeStructFunction, fields, { kind: 'struct', fields: types, nullable: false });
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

function apply(fn: ScalarFunction, args: readonly Expression[], type: DataType, options: FunctionOptions = {}): Call {
  return { kind: 'call', fn, args, options, type };
}
