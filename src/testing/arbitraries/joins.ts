import { newColumn } from '../../ir/column-ids.js';
import { and, columnRef, type Expression, TRUE } from '../../ir/expressions.js';
import { aggregate, join, type JoinKey, type JoinType, type Relation } from '../../ir/relations.js';
import { directlyComparable, simpleType } from '../../ir/types.js';
import { aggregateCall, call } from '../../kernels/calls.js';
import type { Choices } from './choices.js';
import { type Context, infallible, over } from './context.js';
import { expression } from './expressions.js';
import { columnPair, guard } from './operands.js';
import { COMPARISONS } from './scalar-calls.js';

const JOIN_TYPES: readonly JoinType[] = [
  'inner',
  'inner',
  'inner',
  'left',
  'left',
  'full',
  'semi',
  'anti',
  'mark',
  'single',
];

/** A join of any type. Its equalities are hash keys, as after optimizing, or part of its condition, as before. */
export function anyJoin(choices: Choices, context: Context, left: Relation, other: Relation): Relation {
  const type = choices.oneOf(JOIN_TYPES.filter((one) => context.narrowing?.joins.includes(one) ?? true));
  const unique = type === 'single' && !(context.fallible && choices.chance(10));
  const right = unique ? onePerKey(other) : other;
  const scope = { ...infallible(over(context, left, right)), nesting: choices.chance(10) ? context.nesting : 0 };

  const keyColumns = unique ? right.columns.slice(0, 1) : right.columns;
  const keys = choices
    .list('key', unique || choices.chance(80) ? 1 : 0, choices.chance(25) ? 3 : 1, (key): JoinKey[] => {
      const pair = columnPair(key, left.columns, keyColumns, directlyComparable);
      return pair ? [{ left: pair[0], right: pair[1], nulls: key.chance(20) ? 'match' : 'differ' }] : [];
    })
    .flat();
  if (unique && keys.length === 0) return join('inner', left, right, {});
  const residual = choices.weighted(
    [6, (): Expression => TRUE],
    [2, () => comparisonAcross(choices, scope, left, right)],
    [2, () => expression(choices, scope, 1, 'bool')],
  );

  const build = type !== 'single' && type !== 'mark' && choices.chance(40) ? 'left' : 'right';
  const markFor = (nullable: boolean): Parameters<typeof join>[3] =>
    type === 'mark' ? { mark: newColumn('mark', simpleType('bool', nullable)) } : {};
  if (!choices.chance(35)) {
    const condition = and([...keys.map(asCondition), residual]);
    return join(type, left, right, { condition, build, ...markFor(condition.type.nullable) });
  }
  if (type === 'mark' && keys.length > 0 && choices.chance(50)) {
    return join(type, left, right, { keys: [{ ...keys[0], nulls: 'unknown' }], ...markFor(true) });
  }
  return join(type, left, right, { keys, condition: residual, build, ...markFor(residual.type.nullable) });
}

function asCondition({ left, right, nulls }: JoinKey): Expression {
  return call(nulls === 'match' ? 'is_not_distinct_from' : 'equal', [left, right]);
}

function comparisonAcross(choices: Choices, context: Context, left: Relation, right: Relation): Expression {
  const pair = columnPair(choices, left.columns, right.columns);
  return pair ? guard(choices, context, call(choices.oneOf(COMPARISONS), pair)) : TRUE;
}

function onePerKey(input: Relation): Relation {
  const [first, ...rest] = input.columns;
  const measures = rest.map((column) => {
    const largest = aggregateCall('max', [columnRef(column)]);
    return { column: newColumn('max', largest.type), call: largest };
  });
  return aggregate(input, [{ column: newColumn('key', first.type), expression: columnRef(first) }], measures);
}
