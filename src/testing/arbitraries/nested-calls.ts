import { childTypes } from '../../ir/chunk.js';
import { looseIds, newColumn } from '../../ir/column-ids.js';
import { type Column, columnRef, type Expression, literal } from '../../ir/expressions.js';
import { type DataType, isExact, isInteger, type ListType, simpleType, withNullable } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import { call } from '../../kernels/calls.js';
import { cast } from '../../kernels/coerce.js';
import { higherOrderCall } from '../../kernels/lambda-calls.js';
import type { Mask } from '../../kernels/mask.js';
import { listElement, makeList, makeMap, makeStruct, mapValue, masked, structField } from '../../kernels/nested.js';
import type { Choices } from './choices.js';
import type { Context } from './context.js';
import { type Family, familyOf, typeIn } from './data-types.js';
import { leaf, leafOfType } from './operands.js';
import { type Operand, someOptions } from './scalar-calls.js';

/** Generates the body of a lambda. */
export type BodyMaker = (parameter: Column, family?: Family) => Expression;

/** A call that makes, changes or reaches into a nested value, with a result in the family. It may be able to fail. */
export function nestedCall(
  choices: Choices,
  context: Context,
  family: Family,
  operand: Operand,
  body: BodyMaker,
): Expression {
  const calls = new NestedCalls(choices, context, operand, body);
  const only = (own: Family, weight: number): number => (family === own ? weight : 0);
  return choices.weighted(
    [3, () => calls.part(family)],
    [only('exact', 1), () => call('cardinality', [calls.list()])],
    [only('bool', 3), () => calls.withLambda(choices.oneOf(['any_match', 'all_match']), 'bool')],
    [only('other', 4), () => calls.around(operand())],
    [only('other', 2), () => call('sort', [calls.list()], { options: someOptions(choices, 'sort') })],
    [only('other', 2), () => calls.withLambda('transform')],
    [only('other', 2), () => calls.withLambda('filter', 'bool')],
    [only('other', 2), () => calls.masked()],
    [only('other', 2), () => calls.cast()],
  );
}

class NestedCalls {
  constructor(
    private readonly choices: Choices,
    private readonly context: Context,
    private readonly operand: Operand,
    private readonly body: BodyMaker,
  ) {}

  /** A field, element or map's value, at whatever depth has one of the family. */
  part(family: Family): Expression {
    const holds = (type: DataType): boolean => familyOf(type) === family || reachableTypes(type).some(holds);
    let value = this.operand('other');
    if (!reachableTypes(value.type).some(holds)) value = this.around(this.operand(family));
    while (reachableTypes(value.type).some(holds)) {
      value = this.step(value, holds);
      if (familyOf(value.type) === family) break;
    }
    return value;
  }

  /** A list, struct or map that holds the value. */
  around(value: Expression): Expression {
    const { choices, context } = this;
    const alike = ({ type }: Expression, count: number): Expression[] =>
      Array.from({ length: count }, () => leafOfType(choices, context, type));
    const more = choices.below(3);
    return choices.weighted(
      [2, () => makeList([value, ...alike(value, more)])],
      [2, () => makeStruct([value, ...Array.from({ length: more }, () => this.operand())], ['f0', 'f1', 'f2'])],
      [
        1,
        () => {
          const key = leaf(choices, context, choices.oneOf(['text', 'exact']));
          return makeMap([key, ...alike(key, more)], [value, ...alike(value, more)]);
        },
      ],
    );
  }

  list(): Expression {
    const value = this.operand('other');
    return value.type.kind === 'list' ? value : makeList([value, leafOfType(this.choices, this.context, value.type)]);
  }

  withLambda(name: string, family?: Family): Expression {
    const list = this.list();
    const parameter = newColumn('element', (list.type as ListType).element);
    const body = this.body(parameter, family);
    const shown = family || !this.choices.chance(30) ? body : makeStruct([columnRef(parameter), body], ['f0', 'f1']);
    return higherOrderCall(looseIds, name, list, { parameters: [parameter], body: shown });
  }

  masked(): Expression {
    const value = this.nested();
    const mask = anyMask(this.choices, value.type);
    const result = masked(value, mask);
    return familyOf(result.type) === 'other' ? result : this.around(result);
  }

  cast(): Expression {
    const value = this.nested();
    return cast(value, withNullable(anyTarget(this.choices, value.type), false));
  }

  private nested(): Expression {
    const value = this.operand('other');
    return isNested(value.type) ? value : this.around(value);
  }

  private step(value: Expression, holds: (type: DataType) => boolean): Expression {
    const { choices, context } = this;
    const { type } = value;
    if (type.kind === 'map') return mapValue(value, leafOfType(choices, context, type.key));
    if (type.kind === 'struct')
      return structField(value, choices.oneOf([...type.fields.keys()].filter((i) => holds(type.fields[i].type))));
    const offset = leaf(choices, context, 'exact');
    return listElement(
      value,
      isInteger(offset.type) ? offset : literal(choices.oneOf([0, 1, -1, -2, 3]), simpleType('i32')),
    );
  }
}

function reachableTypes(type: DataType): readonly DataType[] {
  return type.kind === 'map' ? [type.value] : childTypes(type);
}

function anyMask(choices: Choices, type: DataType): Mask | undefined {
  const inner = (part: DataType): Mask | undefined => (choices.chance(50) ? anyMask(choices, part) : undefined);
  const unwrap = choices.chance(25);
  const some = <T>(make: () => T): T[] => Array.from({ length: unwrap ? 1 : choices.between(1, 3) }, make);
  const position = (): number => choices.oneOf([0, 1, -1, 2, -3, 100]);
  switch (type.kind) {
    case 'struct': {
      const indices = some(() => choices.below(type.fields.length));
      return {
        kind: 'struct',
        fields: indices.map((index) => ({ index, child: inner(type.fields[index].type) })),
        unwrap,
      };
    }
    case 'list': {
      const selection = some(() => (unwrap || choices.chance(40) ? position() : ([position(), position()] as const)));
      return {
        kind: 'list',
        selection: unwrap || choices.chance(80) ? selection : undefined,
        unwrap,
        child: inner(type.element),
      };
    }
    case 'map':
      return {
        kind: 'map',
        key: type.key.kind === 'string' && choices.chance(60) ? 'a' : undefined,
        child: inner(type.value),
      };
    default:
      return undefined;
  }
}

/** A type of the same form, with other numbers, and with some parts required. */
function anyTarget(choices: Choices, type: DataType): DataType {
  const part = (own: DataType): DataType => withNullable(anyTarget(choices, own), !choices.chance(15));
  if (type.kind === 'list') return { ...type, element: part(type.element) };
  if (type.kind === 'map') return { ...type, value: part(type.value) };
  if (type.kind === 'struct')
    return { ...type, fields: type.fields.map(({ name, type }) => ({ name, type: part(type) })) };
  return isExact(type) ? typeIn(choices, choices.oneOf(['exact', 'exact', 'float', 'text'])) : type;
}
