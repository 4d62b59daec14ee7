import type { Column, Expression } from '../../../ir/expressions.js';
import { forEachSteps, mapSteps } from '../../../ir/list-steps.js';
import type { Join, Project, Relation } from '../../../ir/relations.js';
import { type DataType, isExact, isText, scaleOf } from '../../../ir/types.js';
import { hasFloat } from '../../../ir/value-bytes.js';
import { canFail, mapChildren } from '../../../ir/walk-expression.js';
import {
  definitionsOf,
  idsOf,
  readsAny,
  readsOnly,
  renaming,
  sizeOf,
  substitute,
  type Substitution,
} from './columns.js';
import { compareUncast } from './compare-uncast.js';
import { convertsStoredColumns } from './hazards.js';
import { applyPredicates, argumentsOf, joinPredicates, predicatesIn, rejoin, withoutRepeats } from './predicates.js';
import { mappingInputs, type Rewriting } from './rewriting.js';

/** A larger expression is not copied into a predicate to take that below its projection. */
const LARGEST_COPIED_EXPRESSION = 12;

/** A larger predicate takes in no more expressions, or it could double in size at each projection. */
const LARGEST_GROWING_PREDICATE = 50;

/** Filters a relation, with each predicate as deep in it as the rows and the guards allow. */
export function* sinkPredicates(relation: Relation, predicates: readonly Expression[]): Rewriting {
  if (predicates.length === 0) return relation;
  switch (relation.kind) {
    case 'filter':
      return yield sinkPredicates(
        relation.input,
        yield* withoutRepeats([...predicatesIn(relation.condition), ...predicates]),
      );
    case 'project':
      return yield* sinkThroughProject(relation, predicates);
    case 'unnest': {
      // An empty list guards a predicate from its row.
      const ids = idsOf(relation.input.columns);
      const passes = (predicate: Expression): boolean => readsOnly(predicate, ids) && !canFail(predicate);
      return yield* sinkSome(relation, predicates, passes, (predicate) => predicate);
    }
    case 'aggregate': {
      // A group holds both -0 and 0, which a predicate may tell apart.
      const keys = idsOf(relation.keys.map(({ column }) => column).filter(({ type }) => !hasFloat(type)));
      const definitions = definitionsOf(relation.keys);
      const passes = (predicate: Expression): boolean =>
        relation.keys.length > 0 && readsOnly(predicate, keys) && staysSmall(predicate, definitions);
      return yield* sinkSome(relation, predicates, passes, (predicate) => substitute(predicate, definitions));
    }
    case 'window': {
      // It keeps or drops whole partitions.
      const keys = idsOf(
        relation.partitions.flatMap((key) => (key.kind === 'column' && !hasFloat(key.type) ? key : [])),
      );
      return yield* sinkSome(
        relation,
        predicates,
        (predicate) => readsOnly(predicate, keys),
        (predicate) => predicate,
      );
    }
    case 'order_by':
      return yield* mappingInputs(relation, (input) => sinkPredicates(input, predicates));
    case 'with':
      return yield* mappingInputs(relation, (input, i) => (i === 0 ? input : sinkPredicates(input, predicates)));
    case 'union':
      return yield* mappingInputs(relation, (input) => sinkRenamed(input, predicates, relation.columns));
    case 'join':
      return yield* sinkIntoJoin(relation, predicates);
    default:
      return applyPredicates(relation, predicates);
  }
}

/** Filters a join, and moves what it can of both the predicates and the join's own condition into its inputs. */
export function* sinkIntoJoin(relation: Join, predicates: readonly Expression[]): Rewriting {
  const { type } = relation;
  const [leftIds, rightIds] = [idsOf(relation.left.columns), idsOf(relation.right.columns)];
  const toLeft: Expression[] = [];
  const toRight: Expression[] = [];
  const condition: Expression[] = [];
  const above: Expression[] = [];

  const own = joinPredicates(relation);
  yield* forEachSteps(type === 'inner' ? yield* withoutRepeats([...own, ...predicates]) : own, (predicate) => {
    // For a mark join, a null differs from a row that is filtered out.
    const moves = type !== 'full' && !canFail(predicate) && !(type === 'mark' && predicate.type.nullable);
    if (moves && (type === 'inner' || type === 'semi') && readsOnly(predicate, leftIds)) toLeft.push(predicate);
    else if (moves && readsOnly(predicate, rightIds)) toRight.push(predicate);
    else condition.push(predicate);
  });
  yield* forEachSteps(type === 'inner' ? [] : predicates, (predicate) => {
    (type !== 'full' && !canFail(predicate) && readsOnly(predicate, leftIds) ? toLeft : above).push(predicate);
  });

  if (toLeft.length + toRight.length === 0 && (type !== 'inner' || predicates.length === 0)) {
    return applyPredicates(relation, above);
  }
  const left = yield sinkPredicates(relation.left, toLeft);
  const right = yield sinkPredicates(relation.right, toRight.flatMap(predicatesIn));
  return applyPredicates(rejoin(relation, left, right, condition), above);
}

/** For predicates over `columns`, which match the relation's by position. */
function* sinkRenamed(relation: Relation, predicates: readonly Expression[], columns: readonly Column[]): Rewriting {
  const substitution = renaming(columns, relation.columns);
  return yield sinkPredicates(relation, yield* mapSteps(predicates, (each) => substitute(each, substitution)));
}

function* sinkThroughProject(relation: Project, predicates: readonly Expression[]): Rewriting {
  const definitions = definitionsOf(relation.assignments);
  const translate = (predicate: Expression): Expression => substitute(predicate, definitions);
  // Other predicates may have passed the conversion already.
  let source = relation.input;
  while (source.kind === 'filter') source = source.input;
  if (!convertsStoredColumns({ ...relation, input: source })) {
    return yield* sinkSome(relation, predicates, (predicate) => staysSmall(predicate, definitions), translate);
  }
  const conversions = new Set(definitions.values());
  const stored = yield* mapSteps(predicates, (predicate) => testStoredColumns(translate(predicate), conversions));
  return yield* mappingInputs(relation, (input) => sinkPredicates(input, stored));
}

/** Takes out of a predicate the conversions that either keep a value as it is or fail. */
function testStoredColumns(expression: Expression, conversions: ReadonlySet<Expression>): Expression {
  const stored = (cast: Expression, keepsValues: (from: DataType, to: DataType) => boolean): Expression | undefined => {
    const input = conversions.has(cast) ? argumentsOf('cast', cast)?.[0] : undefined;
    return input && keepsValues(input.type, cast.type) ? input : undefined;
  };
  const isTest = expression.kind === 'in' || (expression.kind === 'call' && expression.type.kind === 'bool');
  const result = mapChildren(expression, (child) => {
    const text = isTest ? stored(child, (from, to) => isText(from) && isText(to)) : undefined;
    return text ?? testStoredColumns(child, conversions);
  });
  return compareUncast(result, (cast) =>
    stored(cast, (from, to) => isExact(from) && isExact(to) && scaleOf(from) <= scaleOf(to)),
  );
}

function staysSmall(predicate: Expression, definitions: Substitution): boolean {
  const largest = sizeOf(predicate) > LARGEST_GROWING_PREDICATE ? 1 : LARGEST_COPIED_EXPRESSION;
  return !readsAny(predicate, { has: (id) => definitions.has(id) && sizeOf(definitions.get(id)!) > largest });
}

/** Takes the predicates that `passes` admits below a node with one input, other than those that a staying one guards. */
function* sinkSome(
  relation: Relation,
  predicates: readonly Expression[],
  passes: (predicate: Expression) => boolean,
  translate: (predicate: Expression) => Expression,
): Rewriting {
  const moved: Expression[] = [];
  const stayed: Expression[] = [];
  yield* forEachSteps(predicates, (predicate) => {
    if (passes(predicate) && (stayed.length === 0 || !canFail(predicate))) moved.push(translate(predicate));
    else stayed.push(predicate);
  });
  return applyPredicates(
    yield* mappingInputs(relation, (input) => sinkPredicates(input, moved.flatMap(predicatesIn))),
    stayed,
  );
}
