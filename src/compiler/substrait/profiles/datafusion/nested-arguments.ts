// A plan that is not optimized lacks the casts that give a call's lists and elements one type.
import { childTypes } from '../../../../ir/chunk.js';
import { type Expression, type Literal, literal } from '../../../../ir/expressions.js';
import { type DataType, type StructType, withNullable } from '../../../../ir/types.js';
import type { Value } from '../../../../ir/values.js';
import { commonType } from '../../../../kernels/coerce.js';
import { I64, STRING } from '../../../../kernels/parameters.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { MeaningSite } from '../../dialect/profile.js';
import { UNTYPED_NULL } from '../../dialect/untyped-null.js';
import { listOf } from './nested-parts.js';
import { coercedType } from './numbers-coercion.js';

/**
 * The arguments as the function takes them. Each has a role, and the last one repeats: `l` for a list and `e` for an
 * element, which share a type, `i` for an integer and `t` for text. `stated` is the element type, if the plan shows it.
 */
export function coerced(
  { args, place }: Invocation,
  site: MeaningSite,
  roles: string,
  stated?: DataType,
): Expression[] {
  const roleAt = (i: number): string => roles[Math.min(i, roles.length - 1)];
  const partsOf = (isWanted: (arg: Expression) => boolean): DataType[] =>
    args.flatMap((arg, i) => {
      if (!isWanted(arg)) return [];
      return roleAt(i) === 'e' ? [arg.type] : roleAt(i) === 'l' && arg.type.kind === 'list' ? [arg.type.element] : [];
    });
  const parts = partsOf((arg) => !isBlank(arg)).map((type, _, [first]) => inOrderOf(first, type));
  const derived = coercedType(parts, 'comparison') ?? commonType(parts) ?? parts.at(0);
  // A stated type has no names for the fields of its structs.
  const chosen = stated && !(derived && hasStruct(stated)) ? stated : derived;
  const element = withNullable(chosen ?? deepest(partsOf(() => true)), true);
  const types: Readonly<Record<string, DataType>> = { l: listOf(element), e: element, i: I64, t: STRING };
  return args.map((arg, i) => {
    const isMisplaced = roleAt(i) === 'l' && arg.type.kind !== 'list' && !isBlank(arg);
    return isMisplaced ? arg : converted(arg, types[roleAt(i)], place, site);
  });
}

export function converted(input: Expression, type: DataType, place: string, site: MeaningSite): Expression {
  return retyped(input, type) ?? site.cast(input, type, place);
}

/** A blank literal in a type that can hold it. */
export function retyped(input: Expression, type: DataType): Expression | undefined {
  return isBlank(input) && fits(input.value, type) ? literal(input.value, withNullable(type, false)) : undefined;
}

/** The type of the elements of the list that the call is declared to give. */
export function statedElement({ declared }: Invocation): DataType | undefined {
  return declared?.kind === 'list' ? declared.element : undefined;
}

/** A null, or lists of nothing but nulls. The plan gives such a literal no type to speak of. */
export function isBlank(input: Expression): input is Literal {
  const holdsNothing = (value: Value, type: DataType): boolean =>
    value === null || (type.kind === 'list' && (value as Value[]).every((part) => holdsNothing(part, type.element)));
  return input.kind === 'literal' && holdsNothing(input.value, input.type);
}

function fits(blank: Value, type: DataType): boolean {
  if (blank === null || type.kind !== 'list') return blank === null;
  return (blank as Value[]).every((part) => (part !== null || type.element.nullable) && fits(part, type.element));
}

/** Structs meet by the names of their fields. */
function inOrderOf(model: DataType, type: DataType): DataType {
  if (model.kind === 'list' && type.kind === 'list')
    return { ...type, element: inOrderOf(model.element, type.element) };
  if (model.kind !== 'struct' || type.kind !== 'struct' || model.fields.length !== type.fields.length) return type;
  const fields = sourcesOf(type, model).map((source, i) => {
    const { name, type: own } = type.fields[source];
    return { name, type: inOrderOf(model.fields[i].type, own) };
  });
  return { ...type, fields };
}

/** The field of `from` for each of `to`, by name. A type that the plan states has none, which leaves their positions. */
export function sourcesOf(from: StructType, to: StructType): number[] {
  const named = to.fields.map(({ name }) => from.fields.findIndex((field) => field.name === name));
  return named.includes(-1) || new Set(named).size < named.length ? [...named.keys()] : named;
}

function hasStruct(type: DataType): boolean {
  return type.kind === 'struct' || (type.kind === 'map' ? [type.key, type.value] : childTypes(type)).some(hasStruct);
}

export function depthOf(type: DataType): number {
  return type.kind === 'list' ? 1 + depthOf(type.element) : 0;
}

function deepest(types: readonly DataType[]): DataType {
  return types.toSorted((a, b) => depthOf(b) - depthOf(a)).at(0) ?? UNTYPED_NULL.type;
}
