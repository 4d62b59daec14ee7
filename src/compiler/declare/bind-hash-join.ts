import { MillraceError } from '../../ir/errors.js';
import { and, type Column, columnRef, type Expression, TRUE } from '../../ir/expressions.js';
import type { Relation } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import { call } from '../../kernels/calls.js';
import { formatExpression } from '../explain/format-expression.js';
import { type JoinKind, orientedJoin } from '../lower/oriented-join.js';
import { bindPredicate, bindSelector } from './bind-expr.js';
import {
  aBoolean,
  aColumn,
  anExpr,
  arrayOf,
  aSelector,
  aString,
  checkOptions,
  oneOf,
  type OptionChecks,
  optional,
} from './check-options.js';
import { findColumn } from './find-column.js';
import { type Named, type NodeResult, type NodeScope, selectNamed } from './node-binder.js';
import type { HashJoinOptions, HashJoinType } from './node-options.js';

const KINDS: Readonly<Record<HashJoinType, JoinKind>> = {
  inner: { type: 'inner' },
  left_outer: { type: 'left' },
  right_outer: { type: 'left', mirrored: true },
  full_outer: { type: 'full' },
  left_semi: { type: 'semi' },
  right_semi: { type: 'semi', mirrored: true },
  left_anti: { type: 'anti' },
  right_anti: { type: 'anti', mirrored: true },
};

const CHECKS: OptionChecks<HashJoinOptions> = {
  joinType: optional(oneOf(...(Object.keys(KINDS) as HashJoinType[]))),
  leftKeys: arrayOf(aSelector, 1),
  rightKeys: arrayOf(aSelector, 1),
  keyCmp: optional(arrayOf(oneOf('eq', 'is'))),
  filter: optional(anExpr),
  leftOutput: optional(arrayOf(aColumn)),
  rightOutput: optional(arrayOf(aColumn)),
  outputSuffixForLeft: optional(aString),
  outputSuffixForRight: optional(aString),
  coalesceKeys: optional(aBoolean),
};

interface KeyPair {
  readonly left: Expression;
  readonly right: Expression;
  readonly test: Expression;
}

export function* bindHashJoin(scope: NodeScope): Steps<NodeResult> {
  const { inputs, binding, place } = scope;
  const [left, right] = inputs;
  const options = checkOptions(scope.options, CHECKS, place);
  const { joinType = 'inner', filter } = options;
  const { leftOutput = [], rightOutput = [], outputSuffixForLeft, outputSuffixForRight } = options;
  for (const name of [...leftOutput, ...rightOutput, outputSuffixForLeft, outputSuffixForRight]) {
    binding.countBytes(name, place);
  }
  const keys = yield* bindKeys(options, scope);
  const visible = filter ? withSuffixes(left.columns, right.columns, options) : [];
  const residual = filter ? yield* bindPredicate(filter, visible, binding, `${place}, filter`) : TRUE;
  const condition = and([...keys.map(({ test }) => test), residual]);
  const joined = orientedJoin(binding.ids, KINDS[joinType], left, right, condition);
  const relation = yield* selectNamed(binding.ids, joined, outputsOf(joined, keys, options, scope));
  return { relation, describe: () => `${joinType} on ${formatExpression(condition)}` };
}

function* bindKeys(options: HashJoinOptions, { inputs, binding, place }: NodeScope): Steps<KeyPair[]> {
  const { leftKeys, rightKeys, keyCmp } = options;
  for (const [name, list] of Object.entries({ rightKeys, keyCmp })) {
    if (list === undefined || list.length === leftKeys.length) continue;
    const details = { found: `${list.length}`, expected: `${leftKeys.length}`, place };
    throw new MillraceError('invalid_plan', `${name} and leftKeys differ in length`, details);
  }
  const keys: KeyPair[] = [];
  for (const [i, key] of leftKeys.entries()) {
    const left = yield* bindSelector(key, inputs[0].columns, binding, `${place}, leftKeys[${i}]`);
    const right = yield* bindSelector(rightKeys[i], inputs[1].columns, binding, `${place}, rightKeys[${i}]`);
    const name = keyCmp?.[i] === 'is' ? 'is_not_distinct_from' : 'equal';
    keys.push({ left, right, test: call(name, [left, right], { place: `${place}, key ${i}` }) });
  }
  return keys;
}

function outputsOf(joined: Relation, keys: readonly KeyPair[], options: HashJoinOptions, scope: NodeScope): Named[] {
  const { joinType = 'inner', coalesceKeys } = options;
  // These have the nullability that an outer join adds.
  const available = new Map(joined.columns.map((column) => [column.id, column]));
  const [left, right] = (['leftOutput', 'rightOutput'] as const).map((option, side) => {
    const { columns } = scope.inputs[side];
    const place = `${scope.place}, ${option}`;
    const chosen = options[option]?.map((reference, i) => findColumn(reference, columns, `${place}[${i}]`));
    if (chosen?.some(({ id }) => !available.has(id))) {
      throw new MillraceError('invalid_plan', `a ${joinType} join outputs no column of this input`, { place });
    }
    return (chosen ?? columns).flatMap(({ id }) => available.get(id) ?? []);
  });
  const named = (column: Column): Named => ({ name: column.name, expression: columnRef(column) });
  const leftOutputs = left.map(named);
  let rightColumns = right;
  for (const key of coalesceKeys ? keys : []) {
    const position = left.findIndex((column) => refersTo(key.left, column));
    const partner = rightColumns.find((column) => refersTo(key.right, column));
    if (position < 0 || !partner) continue;
    rightColumns = rightColumns.filter((column) => column !== partner);
    if (joinType !== 'right_outer' && joinType !== 'full_outer') continue;
    const { name, expression } = leftOutputs[position];
    leftOutputs[position] = {
      name,
      expression: call('coalesce', [expression, columnRef(partner)], { place: scope.place }),
    };
  }
  return withSuffixes(leftOutputs, rightColumns.map(named), options);
}

function refersTo(expression: Expression, { id }: Column): boolean {
  return expression.kind === 'column' && expression.id === id;
}

function withSuffixes<T extends { readonly name: string }>(
  left: readonly T[],
  right: readonly T[],
  { outputSuffixForLeft = '', outputSuffixForRight = '_right' }: HashJoinOptions,
): T[] {
  const rename = (side: readonly T[], other: readonly T[], suffix: string): T[] => {
    const taken = new Set(other.map(({ name }) => name));
    return side.map((item) => (taken.has(item.name) ? { ...item, name: item.name + suffix } : item));
  };
  return [...rename(left, right, outputSuffixForLeft), ...rename(right, left, outputSuffixForRight)];
}
