// Fields that the specification has deleted, read as their successors. Where a plan sets both, the new one wins.
import { create, isMessage } from '@bufbuild/protobuf';
import * as proto from '../../../gen/substrait/algebra_pb.js';
import { mapSteps } from '../../../ir/list-steps.js';
import type { Steps } from '../../../ir/steps.js';
import { WITH_OLD_ENUM_NAME } from '../changed-fields.js';
import { count, invalid } from '../plan-errors.js';
import type { Dialect } from './dialect.js';

/** A part of a plan, with its place. */
export type Placed<T> = readonly [part: T, place: string];

export type CallMessage =
  | proto.Expression_ScalarFunction
  | proto.AggregateFunction
  | proto.Expression_WindowFunction
  | proto.ConsistentPartitionWindowRel_WindowRelFunction;

export interface KeyPair {
  readonly left: Placed<proto.Expression_FieldReference | undefined>;
  readonly right: Placed<proto.Expression_FieldReference | undefined>;
  readonly comparison: Placed<proto.ComparisonJoinKey_ComparisonType['innerType'] | undefined>;
}

export function placeEach<T>(parts: readonly T[], place: string): Placed<T>[] {
  return parts.map((part, i) => [part, `${place}[${i}]`]);
}

export function noteOldEnumName(rel: unknown, dialect: Dialect): void {
  if (isMessage(rel) && WITH_OLD_ENUM_NAME.has(rel)) dialect.note('oldEnumName');
}

export function argumentsOf(
  call: CallMessage,
  place: string,
  dialect: Dialect,
): Placed<proto.FunctionArgument['argType']>[] {
  if (call.arguments.length > 0 || !('args' in call) || call.args.length === 0) {
    return call.arguments.map(({ argType }, i) => [argType, `${place}.arguments[${i}]`]);
  }
  dialect.note('oldArguments');
  return placeEach(call.args, `${place}.args`).flatMap(([value, at]): Placed<proto.FunctionArgument['argType']>[] => {
    if (value.rexType.case !== 'enum') return [[{ case: 'value', value }, at]];
    const { enumKind } = value.rexType.value;
    return enumKind.case === 'specified' ? [[{ case: 'enum', value: enumKind.value }, at]] : [];
  });
}

export function virtualRows(
  table: proto.ReadRel_VirtualTable,
  place: string,
  dialect: Dialect,
): Steps<Placed<readonly proto.Expression[]>[]> {
  if (table.expressions.length > 0 || table.values.length === 0) {
    return mapSteps(table.expressions, ({ fields }, i) => [fields, `${place}.expressions[${i}]`]);
  }
  dialect.note('literalRows');
  const wrap = (value: proto.Expression_Literal): proto.Expression =>
    create(proto.ExpressionSchema, { rexType: { case: 'literal', value } });
  return mapSteps(table.values, ({ fields }, i) => [fields.map(wrap), `${place}.values[${i}]`]);
}

/** The keys of a grouping that has them inline; undefined when it refers to the relation's list. */
export function inlineKeys(
  grouping: proto.AggregateRel_Grouping,
  place: string,
  dialect: Dialect,
): Placed<proto.Expression>[] | undefined {
  if (grouping.expressionReferences.length > 0 || grouping.groupingExpressions.length === 0) return undefined;
  dialect.note('inlineGrouping');
  return placeEach(grouping.groupingExpressions, `${place}.groupingExpressions`);
}

export function integerOffset({ offset }: proto.FetchRel, dialect: Dialect): bigint | null {
  if (offset !== undefined) dialect.note('integerFetch');
  return offset ?? null;
}

/** Null for all rows. Until 0.63 the count was required, and protobuf left it out when it was 0. */
export function integerCount({ count, offset, offsetExpr }: proto.FetchRel, dialect: Dialect): bigint | null {
  // The deleted field's way to say what an absent expression says.
  if (count === -1n && offsetExpr !== undefined) return null;
  if (count !== undefined) {
    dialect.note('integerFetch');
    return count === -1n ? null : count;
  }
  if (offsetExpr !== undefined || !dialect.predates(63)) return null;
  if (offset && dialect.traits.omitsUnlimitedCount) return null;
  dialect.note('omittedFetchCount');
  return 0n;
}

export function joinKeys(rel: proto.HashJoinRel | proto.MergeJoinRel, place: string, dialect: Dialect): KeyPair[] {
  const { keys, leftKeys, rightKeys } = rel;
  if (keys.length > 0) {
    return placeEach(keys, `${place}.keys`).map(([{ left, right, comparison }, at]) => ({
      left: [left, `${at}.left`],
      right: [right, `${at}.right`],
      comparison: [comparison?.innerType, `${at}.comparison`],
    }));
  }
  if (leftKeys.length !== rightKeys.length) {
    const found = count(rightKeys.length, 'key');
    throw invalid('the sides of a join differ in their keys', `${place}.rightKeys`, found, `${leftKeys.length}`);
  }
  dialect.note('oldJoinKeys');
  return leftKeys.map((left, i) => ({
    left: [left, `${place}.leftKeys[${i}]`],
    right: [rightKeys[i], `${place}.rightKeys[${i}]`],
    comparison: [{ case: 'simple', value: proto.ComparisonJoinKey_SimpleComparisonType.EQ }, place],
  }));
}

/** The fraction of a second in an interval. Until 0.54 it was in microseconds, and was left out when it was 0. */
export function subsecondsOf(
  { microseconds, precision, subseconds }: proto.Expression_Literal_IntervalDayToSecond,
  dialect: Dialect,
): { readonly precision: number; readonly subseconds: bigint } {
  const isOld = !precision && subseconds === 0n && (microseconds !== undefined || dialect.predates(54));
  if (!isOld) return { precision: precision ?? 0, subseconds };
  dialect.note('oldTimeTypes');
  const written = BigInt(microseconds ?? 0);
  return { precision: 6, subseconds: dialect.profile?.oldMicroseconds?.(written) ?? written };
}
