import { Expression_WindowFunction_BoundsType as Units } from '../../../../gen/substrait/algebra_pb.js';
import { conjuncts, type Expression } from '../../../../ir/expressions.js';
import type { SortKey } from '../../../../ir/relations.js';
import { childrenOf } from '../../../../ir/walk-expression.js';
import { argumentsOf } from '../../../optimize/plan/predicates.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Loss } from '../../dialect/profile.js';
import { FRAMELESS, PICKING } from '../window-names.js';

const COLLECTING = new Set('first_value last_value array_agg'.split(' '));

export const LOSSES: readonly Loss[] = [
  {
    name: 'not_in',
    message: 'DataFusion writes NOT IN and NOT EXISTS as the same anti join. It runs as NOT EXISTS: nulls drop no row',
    // The two agree where the condition is never null, as in a set operation.
    relation: (_, bound) => bound.kind === 'join' && bound.type === 'anti' && bound.condition.type.nullable,
  },
  {
    name: 'nested_not_in',
    message: 'DataFusion itself takes NOT IN as true where it is null, if it is under OR. It runs as in SQL',
    relation: (_, bound) =>
      bound.kind === 'filter' && conjuncts(bound.condition).some((predicate) => negatesWithin(predicate, 0, false)),
  },
  {
    name: 'range_offset',
    message:
      'DataFusion writes a RANGE offset as UNBOUNDED, unless it is an integer in an optimized plan. It runs unbounded',
    expression: ({ case: kind, value }, _, nameAt) =>
      kind === 'windowFunction' &&
      value.boundsType === Units.RANGE &&
      value.sorts.length === 1 &&
      [value.lowerBound, value.upperBound].some((bound) => bound?.kind.case === 'unbounded') &&
      !FRAMELESS.has(nameAt(value.functionReference)),
  },
  {
    name: 'window_filter',
    message: 'DataFusion leaves out the FILTER and DISTINCT of an aggregate over a window. It runs with neither',
    call: ({ written }, kind) => kind === 'windows' && !FRAMELESS.has(written) && !PICKING.has(written),
  },
  {
    name: 'ignore_nulls',
    message: 'DataFusion leaves out IGNORE NULLS. The function respects nulls',
    call: (call, kind) =>
      takesNulls(call) && (COLLECTING.has(call.written) || (kind === 'windows' && PICKING.has(call.written))),
  },
  {
    name: 'time_zone',
    message: 'DataFusion leaves out the zone that AT TIME ZONE or a cast names. The cast runs without it',
    expression: ({ case: kind }, { type }) => kind === 'cast' && type.kind === 'timestamp_tz',
  },
  {
    name: 'struct_cast',
    message: 'DataFusion casts a struct by the names of its fields, which it leaves out. The cast goes by position',
    expression: ({ case: kind }, { type }) => kind === 'cast' && type.kind === 'struct' && type.fields.length > 1,
  },
  {
    name: 'date64',
    message:
      'A date of 64 bits is read as days. DataFusion casts it to text with a time, and to a number in milliseconds',
    relation: ({ case: kind, value }) =>
      kind === 'read' &&
      value.baseSchema?.struct?.types.some(
        ({ kind }) => kind.case === 'date' && kind.value.typeVariationReference === 1,
      ) === true,
  },
  {
    name: 'nested_null_order',
    message:
      'DataFusion applies NULLS FIRST and NULLS LAST inside lists and structs too. There, nulls sort as the greatest',
    relation: (_, bound) => bound.kind === 'order_by' && bound.keys.some(putsInnerNullsLow),
  },
];

/** Whether a subquery's test that may be null is negated, and is more than the predicate's one `not` deep. */
function negatesWithin(expression: Expression, depth: number, isNegated: boolean): boolean {
  if (expression.kind === 'any_subquery') return isNegated && depth > 1 && expression.type.nullable;
  const flips = argumentsOf('not', expression) !== undefined;
  return childrenOf(expression).some((child) => negatesWithin(child, depth + 1, isNegated !== flips));
}

function putsInnerNullsLow({ expression: { type }, descending, nullsFirst }: SortKey): boolean {
  return (type.kind === 'list' || type.kind === 'struct') && nullsFirst !== descending;
}

function takesNulls({ args }: Invocation): boolean {
  return args.length > 0 && args[0].type.nullable;
}
