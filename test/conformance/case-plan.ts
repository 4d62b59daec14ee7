import { type DataType, type Field, formatType, isInteger, withNullable } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import * as plans from '../support/plans.js';
import type { Json } from '../support/plans.js';
import { literalValue } from './literal-value.js';
import type { Argument, FunctionCase, FuncType } from './parse-case.js';

const UNSIGNED = ['u8', 'u16', 'u32', 'u64'];

export interface CaseFile {
  isAggregate: boolean;
  /** The extension of the function under test. */
  urn: string;
}

/** A plan that calls the case's function, with no declared type, and the table `t` that holds its arguments. */
export function casePlan({ call, options }: FunctionCase, { isAggregate, urn }: CaseFile) {
  const rowCount = call.args.find((arg) => arg.kind === 'column')?.literals.length ?? 1;
  const fields: Field[] = [];
  const rows: Value[][] = Array.from({ length: rowCount }, () => []);
  const column = (values: Value[], type: DataType) => {
    values.forEach((value, i) => rows[i].push(value));
    const nullable = type.nullable || values.includes(null);
    return plans.field(fields.push({ name: `c${fields.length}`, type: withNullable(type, nullable) }) - 1);
  };

  /** `lambdas` holds the parameters of each enclosing lambda, innermost first. */
  const expression = (arg: Argument, lambdas: string[][] = []): Json | string => {
    switch (arg.kind) {
      case 'enum':
        return arg.name;
      case 'constant':
        return column(Array<Value>(rowCount).fill(literalValue(arg.literal, arg.type)), arg.type);
      case 'column':
        return column(
          arg.literals.map((literal) => literalValue(literal, arg.type)),
          arg.type,
        );
      case 'call':
        return plans.fn(arg.name, ...arg.args.map((inner) => expression(inner, lambdas)));
      case 'parameter': {
        const stepsOut = lambdas.findIndex((names) => names.includes(arg.name));
        const root = { lambdaParameterReference: { stepsOut } };
        return { selection: plans.reference(lambdas[stepsOut].indexOf(arg.name), root) };
      }
      case 'lambda': {
        if (arg.body === null) return plans.lit({ null: funcJson(arg.type) });
        const parameters = { types: arg.type.parameters.map(typeJson), nullability: nullability(false) };
        return { lambda: { parameters, body: expression(arg.body, [arg.parameters, ...lambdas]) } };
      }
    }
  };

  const args = call.args.map((arg) => expression(arg));
  const struct = { types: fields.map(({ type }) => typeJson(type)), nullability: nullability(false) };
  const input = plans.read('t', '', { baseSchema: { names: fields.map(({ name }) => name), struct } });
  const root = isAggregate
    ? plans.aggregate(input, [], plans.measure(call.name, args, { options }))
    : plans.emit(plans.project(input, plans.fnWith(call.name, args, { options })), fields.length);
  return { plan: withExtensions(plans.plan(root, 'result'), urn), fields, rows };
}

function withExtensions(plan: Json, urn: string): Json {
  const types = UNSIGNED.map((name, i) => ({ extensionType: { extensionUrnReference: 2, typeAnchor: i + 1, name } }));
  return {
    ...plan,
    extensionUrns: [
      { extensionUrnAnchor: 1, urn },
      { extensionUrnAnchor: 2, urn: 'extension:io.substrait:unsigned_integers' },
    ],
    extensions: [...(plan.extensions as Json[]), ...types],
  };
}

const nullability = (nullable: boolean) => (nullable ? 'NULLABILITY_NULLABLE' : 'NULLABILITY_REQUIRED');

function typeJson(type: DataType): Json {
  if (!isInteger(type) || !UNSIGNED.includes(type.kind)) return plans.type(formatType(type));
  return { userDefined: { typeReference: UNSIGNED.indexOf(type.kind) + 1, nullability: nullability(type.nullable) } };
}

function funcJson({ parameters, result, nullable }: FuncType): Json {
  const types = { parameterTypes: parameters.map(typeJson), returnType: typeJson(result) };
  return { func: { ...types, nullability: nullability(nullable) } };
}
