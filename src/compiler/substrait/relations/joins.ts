import * as proto from '../../../gen/substrait/algebra_pb.js';
import { and, conjuncts, type Expression, or, TRUE } from '../../../ir/expressions.js';
import { filter, join, type Join, type Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { call } from '../../../kernels/calls.js';
import { collectSteps } from '../../bind/pace.js';
import { type JoinKind, orientedJoin } from '../../lower/oriented-join.js';
import { isTrue } from '../../optimize/plan/predicates.js';
import { bindCondition, bindInput, checkCondition, type Scope, scopeOf, type Site } from '../context.js';
import { joinKeys, type KeyPair } from '../dialect/old-fields.js';
import { compare } from '../expressions/compare.js';
import { bindFieldReference } from '../expressions/field-reference.js';
import { badChoice, invalid, required } from '../plan-errors.js';

const Comparison = proto.ComparisonJoinKey_SimpleComparisonType;

const LEFT_SEMI: JoinKind = { type: 'semi' };
const LEFT_ANTI: JoinKind = { type: 'anti' };
const LEFT_SINGLE: JoinKind = { type: 'single' };

/** By name, because the join relations number their types differently. */
const KINDS: Readonly<Record<Exclude<keyof typeof proto.JoinRel_JoinType, 'UNSPECIFIED'>, JoinKind>> = {
  INNER: { type: 'inner' },
  OUTER: { type: 'full' },
  LEFT: { type: 'left' },
  RIGHT: { type: 'left', mirrored: true },
  LEFT_SEMI,
  RIGHT_SEMI: { type: 'semi', mirrored: true },
  LEFT_ANTI,
  RIGHT_ANTI: { type: 'anti', mirrored: true },
  LEFT_SINGLE,
  RIGHT_SINGLE: { type: 'single', mirrored: true },
  LEFT_MARK: { type: 'mark' },
  RIGHT_MARK: { type: 'mark', mirrored: true },
  SEMI: LEFT_SEMI,
  ANTI: LEFT_ANTI,
  SINGLE: LEFT_SINGLE,
};

interface Inputs {
  readonly left: Relation;
  readonly right: Relation;
  /** The left's fields and then the right's. */
  readonly pair: Scope;
}

export function* bindCross(rel: proto.CrossRel, site: Site): Steps<Relation> {
  const { left, right } = yield* bindInputs(rel, site);
  return join('inner', left, right, {});
}

export function* bindJoin(rel: proto.JoinRel, site: Site): Steps<Relation> {
  const kind = kindOf(proto.JoinRel_JoinType, rel.type, site);
  const { left, right, pair } = yield* bindInputs(rel, site);
  const { dialect } = site.context;
  const omitted = rel.expression === undefined && dialect.traits.omitsJoinCondition;
  if (omitted) dialect.note('missingJoinCondition');
  let condition = omitted ? TRUE : yield* bindCondition(rel.expression, `${site.place}.expression`, pair);
  if (kind.type === 'mark' && dialect.traits.marksAreTwoValued && condition.type.nullable) {
    dialect.note('twoValuedMark');
    // Each operand by itself, so that equalities can still become hash keys.
    condition = and(conjuncts(condition).map(isTrue));
  }
  return yield* filterOutput(orientedJoin(site.context.ids, kind, left, right, condition), rel.postJoinFilter, site);
}

export function* bindLateralJoin(rel: proto.LateralJoinRel, site: Site): Steps<Relation> {
  const { place } = site;
  const kind = kindOf(proto.JoinRel_JoinType, rel.type, site);
  if (kind.mirrored || kind.type === 'full') {
    const found = proto.JoinRel_JoinType[rel.type];
    throw invalid('wrong type for a lateral join', `${place}.type`, found, 'INNER or a LEFT type');
  }
  const left = yield* bindInput(rel.left, 'left', site);
  const right = yield* bindInput(rel.right, 'right', {
    ...site,
    outer: { ...scopeOf(site, left.columns), lateral: true },
  });
  const pair = scopeOf(site, [...left.columns, ...right.columns]);
  const condition = rel.expression ? yield* bindCondition(rel.expression, `${place}.expression`, pair) : TRUE;
  const joined = orientedJoin(site.context.ids, kind, left, right, condition) as Join;
  return yield* filterOutput({ ...joined, lateral: true }, rel.postJoinFilter, site);
}

export function* bindNestedLoopJoin(rel: proto.NestedLoopJoinRel, site: Site): Steps<Relation> {
  const kind = kindOf(proto.NestedLoopJoinRel_JoinType, rel.type, site);
  const { left, right, pair } = yield* bindInputs(rel, site);
  const condition = rel.expression ? yield* bindCondition(rel.expression, `${site.place}.expression`, pair) : TRUE;
  return orientedJoin(site.context.ids, kind, left, right, condition);
}

/** A hash or merge join. The method and the build side change no result, so the optimizer chooses them. */
export function* bindKeyedJoin(rel: proto.HashJoinRel | proto.MergeJoinRel, site: Site): Steps<Relation> {
  const types = rel.$typeName === 'substrait.HashJoinRel' ? proto.HashJoinRel_JoinType : proto.MergeJoinRel_JoinType;
  const kind = kindOf(types, rel.type, site);
  const inputs = yield* bindInputs(rel, site);
  const { place } = site;
  const conditions = yield* collectSteps(joinKeys(rel, place, site.context.dialect), (key) =>
    bindKey(key, inputs, site),
  );
  if (conditions.length === 0) throw invalid('a join on keys has no key', `${place}.keys`, 'none', 'at least one');
  if (rel.residualExpression) {
    conditions.push(yield* bindCondition(rel.residualExpression, `${place}.residualExpression`, inputs.pair));
  }
  return yield* filterOutput(
    orientedJoin(site.context.ids, kind, inputs.left, inputs.right, and(conditions)),
    rel.postJoinFilter,
    site,
  );
}

function* bindInputs(rel: { left?: proto.Rel; right?: proto.Rel }, site: Site): Steps<Inputs> {
  const left = yield* bindInput(rel.left, 'left', site);
  const right = yield* bindInput(rel.right, 'right', site);
  return { left, right, pair: scopeOf(site, [...left.columns, ...right.columns]) };
}

function kindOf(names: Readonly<Record<number, string>>, type: number, { place }: Site): JoinKind {
  const name = names[type];
  if (!Object.hasOwn(KINDS, name)) throw badChoice('join type', type, `${place}.type`);
  return KINDS[name as keyof typeof KINDS];
}

function* bindKey(key: KeyPair, inputs: Inputs, site: Site): Steps<Expression> {
  const [left, right] = yield* collectSteps(['left', 'right'] as const, (side) => {
    const [reference, at] = key[side];
    return bindFieldReference(required(reference, at, 'a field reference'), at, scopeOf(site, inputs[side].columns));
  });
  const [comparison, place] = key.comparison;
  if (comparison?.case === 'customFunctionReference') {
    const { name, options, functions } = site.context.extensions.functionAt(comparison.value, place);
    return checkCondition(call(name, [left, right], { options, functions, place }), place);
  }
  switch (comparison?.value) {
    case Comparison.EQ:
      return compare('equal', left, right, place, site.context);
    case Comparison.IS_NOT_DISTINCT_FROM:
      return compare('is_not_distinct_from', left, right, place, site.context);
    case Comparison.MIGHT_EQUAL:
      return or([
        call('is_null', [left]),
        call('is_null', [right]),
        compare('equal', left, right, place, site.context),
      ]);
    default:
      throw badChoice('key comparison', comparison?.value ?? Comparison.UNSPECIFIED, place);
  }
}

function* filterOutput(joined: Relation, condition: proto.Expression | undefined, site: Site): Steps<Relation> {
  if (condition === undefined) return joined;
  return filter(joined, yield* bindCondition(condition, `${site.place}.postJoinFilter`, scopeOf(site, joined.columns)));
}
