import type { Expression } from '../../ir/expressions.js';
import { mapSteps } from '../../ir/list-steps.js';
import type { Steps } from '../../ir/steps.js';
import { type DataType, formatType, isText, sameType } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import { commonType } from '../../kernels/coerce.js';
import type { Pace } from '../bind/pace.js';
import type { Context } from './context.js';
import { meaningSite } from './dialect/apply-profile.js';
import type { Dialect } from './dialect/dialect.js';
import type { Meeting } from './dialect/profile.js';
import { typedAlike } from './dialect/untyped-null.js';
import { invalid } from './plan-errors.js';

const SHORT_LIST = 256;

/** Converts expressions that should have one type to their common type. `what` names them in an error. */
export function* unify(
  written: readonly Expression[],
  what: string,
  place: string,
  context: Context,
  meeting: Meeting = 'choice',
): Steps<Expression[]> {
  const { dialect, pace } = context;
  const expressions = typedAlike(written);
  const type = unifiedType(yield* typesAmong(expressions, pace), what, place, dialect, meeting);
  return yield* mapSteps(expressions, (each) => implicitCast(each, type, place, context));
}

/** A producer's cast may move a struct's fields by their names, which `sameType` does not compare. */
export function implicitCast(
  value: Expression,
  type: DataType,
  place: string,
  { dialect, parameters, ids }: Context,
): Expression {
  const isKept = sameType(value.type, type) && !(dialect.profile?.casts && isNested(type));
  return isKept ? value : meaningSite(dialect, ids, parameters.resolve).cast(value, type, place);
}

/** The types in order of first use. A long list has few, and finding their common type cannot pause. */
export function* typesAmong(expressions: readonly Expression[], pace: Pace): Steps<DataType[]> {
  if (expressions.length <= SHORT_LIST) return expressions.map(({ type }) => type);
  const types = new Map<string, DataType>();
  for (const { type } of expressions) {
    const isSimple = Object.keys(type).length === 2;
    types.set(isSimple ? (type.nullable ? `${type.kind}?` : type.kind) : JSON.stringify(type), type);
    if (pace.isDue()) yield;
  }
  return [...types.values()];
}

export function meetingType(types: readonly DataType[], meeting: Meeting, { profile }: Dialect): DataType | undefined {
  return profile?.commonType?.(types, meeting) ?? commonType(types);
}

export function unifiedType(
  types: readonly DataType[],
  what: string,
  place: string,
  dialect: Dialect,
  meeting: Meeting = 'choice',
): DataType {
  const type = meetingType(types, meeting, dialect);
  if (type === undefined) {
    throw invalid(`${what} differ in type`, place, [...new Set(types.map(formatType))].join(' and '), 'one type');
  }
  if (!types.every((other) => sameType(other, type))) dialect.note(types.every(isText) ? 'textKinds' : 'mixedTypes');
  return type;
}
