import * as proto from '../../../gen/substrait/algebra_pb.js';
import { AggregationPhase } from '../../../gen/substrait/common_pb.js';
import { columnRef, type Expression, literal } from '../../../ir/expressions.js';
import type { SortKey } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { isNumeric, sameType } from '../../../ir/types.js';
import { type Frame, type FrameBound, nameOf, type WindowColumn } from '../../../ir/windows.js';
import { loadAggregate } from '../../../kernels/aggregate-registry.js';
import { cast } from '../../../kernels/coerce.js';
import { I64 } from '../../../kernels/parameters.js';
import { checkFrame, windowCall } from '../../../kernels/window-functions.js';
import { collectSteps } from '../../bind/pace.js';
import { bindValue, type Scope } from '../context.js';
import { sortsBySign, withSign } from '../dialect/signed-zeros.js';
import { badChoice, invalid, required, unsupported } from '../plan-errors.js';
import { bindInvocation } from './calls.js';
import { bindSortKeys } from './sort-keys.js';
import type { Ordering } from './with-windows.js';

const { AggregateFunction_AggregationInvocation: Invocations, Expression_WindowFunction_BoundsType: Units } = proto;

type Call = proto.Expression_WindowFunction | proto.ConsistentPartitionWindowRel_WindowRelFunction;

export function* bindWindowFunction(
  message: proto.Expression_WindowFunction,
  place: string,
  { addWindow, ...scope }: Scope,
): Steps<Expression> {
  if (!addWindow)
    throw invalid('a window function is out of place', place, 'one here', 'one in a project, a filter or a sort');
  const ordering = yield* bindOrdering(message.partitions, `${place}.partitions`, message.sorts, place, scope);
  const { added, result } = yield* bindWindowCall(message, ordering, place, scope);
  const { dialect } = scope.context;
  const partitions = ordering.partitions.flatMap((key) => withSign(key, dialect));
  // An offset is measured along the one sort key.
  const bounds = [message.lowerBound?.kind.case, message.upperBound?.kind.case];
  const hasOffset =
    message.boundsType === Units.RANGE && bounds.some((kind) => kind === 'preceding' || kind === 'following');
  addWindow({ partitions, sorts: hasOffset ? ordering.sorts : sortsBySign(ordering.sorts, dialect) }, added);
  return result;
}

export function* bindOrdering(
  partitions: readonly proto.Expression[],
  partitionsPlace: string,
  sorts: readonly proto.SortField[],
  place: string,
  scope: Scope,
): Steps<Ordering> {
  return {
    partitions: yield* collectSteps(partitions, (key, i) => bindValue(key, `${partitionsPlace}[${i}]`, scope)),
    sorts: yield* bindSortKeys(sorts, `${place}.sorts`, scope),
  };
}

/** Gives the window's new column, and its value in the declared type. */
export function* bindWindowCall(
  message: Call,
  { sorts }: Ordering,
  place: string,
  scope: Scope,
): Steps<{ added: WindowColumn; result: Expression }> {
  const { phase, invocation } = message;
  if (phase === AggregationPhase.UNSPECIFIED) scope.context.dialect.note('aggregatePhase');
  else if (phase !== AggregationPhase.INITIAL_TO_RESULT) {
    throw unsupported(`the phase ${AggregationPhase[phase] ?? phase} in a window`, `${place}.phase`);
  }
  if (!(invocation in Invocations)) throw badChoice('invocation', invocation, `${place}.invocation`);
  const clauses = { distinct: invocation === Invocations.DISTINCT };
  const bound = yield* bindInvocation(message, 'windows', place, scope, clauses);
  const { name, args, enums, options, declared, functions, distinct } = bound;
  const frame = checkFrame(yield* bindFrame(message, sorts, place, scope), sorts, place);
  yield* loadAggregate(name);
  const call = windowCall(name, args, { enums, options, declared, functions, distinct, frame, place });
  const column = scope.context.ids.column(nameOf(call), call.type);
  const derived = name === 'ntile' && args[0].type.kind === 'i32' ? args[0].type : call.type;
  const type = declared && isNumeric(declared) && isNumeric(derived) ? declared : derived;
  if (!sameType(type, derived)) scope.context.dialect.note('declaredNumericType');
  return { added: { column, call }, result: cast(columnRef(column), type, place) };
}

function* bindFrame(
  { boundsType, lowerBound, upperBound }: Call,
  sorts: readonly SortKey[],
  place: string,
  scope: Scope,
): Steps<Frame> {
  if (!(boundsType in Units)) throw badChoice('bounds type', boundsType, `${place}.boundsType`);
  const unit = boundsType === Units.RANGE ? 'range' : 'rows';
  const bind = function* (bound: proto.Expression_WindowFunction_Bound | undefined, at: string): Steps<FrameBound> {
    if (!bound) return { kind: 'unbounded' };
    const { kind } = bound;
    required(kind.case, at, 'a kind of bound');
    if (kind.case !== 'preceding' && kind.case !== 'following')
      return { kind: kind.case === 'currentRow' ? 'current' : 'unbounded' };
    const { offset, offsetExpr } = kind.value;
    if (offsetExpr)
      return { kind: kind.case, offset: yield* bindValue(offsetExpr, `${at}.${kind.case}.offsetExpr`, scope) };
    if (offset < 0n)
      throw invalid("a window frame's offset is negative", `${at}.${kind.case}.offset`, `${offset}`, '1 or more');
    if (offset === 0n) {
      scope.context.dialect.note('zeroWindowOffset');
      return { kind: 'current' };
    }
    // The integer form has no way to give an interval, so beside a date it counts days.
    const days = unit === 'range' && sorts[0]?.expression.type.kind === 'date';
    return {
      kind: kind.case,
      offset: days
        ? literal(offset * 86_400n, { kind: 'interval_day', precision: 0, nullable: false })
        : literal(offset, I64),
    };
  };
  const [lower, upper] = [
    yield* bind(lowerBound, `${place}.lowerBound`),
    yield* bind(upperBound, `${place}.upperBound`),
  ];
  const isBounded = lower.kind !== 'unbounded' || upper.kind !== 'unbounded';
  if (boundsType === Units.UNSPECIFIED && isBounded) scope.context.dialect.note('missingBoundsType');
  return { unit, lower, upper };
}
