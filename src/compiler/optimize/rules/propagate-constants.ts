import type { ColumnRef, Expression } from '../../../ir/expressions.js';
import type { Join, Relation } from '../../../ir/relations.js';
import { isInteger, isText, sameType } from '../../../ir/types.js';
import { hasFloat } from '../../../ir/value-bytes.js';
import { canFail, expressionKey } from '../../../ir/walk-expression.js';
import { idsOf, substitute } from '../plan/columns.js';
import { compareUncast } from '../plan/compare-uncast.js';
import {
  argumentsOf,
  asEqualityAcross,
  asLiteralComparison,
  joinPredicates,
  predicatesIn,
  withoutRepeats,
} from '../plan/predicates.js';
import { mappingInputs, type Rewriting } from '../plan/rewriting.js';
import { sinkPredicates } from '../plan/sink-predicates.js';
import type { Rule } from '../rule.js';

/**
 * From `a.k = b.k` and a comparison of `a.k` with literals, filters b by the same comparison.
 *
 * Guard: `a left join (select * from b where k = 1) b on a.k = b.k` keeps every row of a, so nothing passes to a.
 */
export const propagateConstants: Rule = { name: 'propagate_constants', rewrite: visit };

function visit(node: Relation): Rewriting {
  if (node.kind !== 'join' || node.type === 'full' || node.type === 'mark') return mappingInputs(node, visit);
  const links = equalColumns(node);
  if (links.length === 0) return mappingInputs(node, visit);
  const sides = [node.left, node.right];
  return mappingInputs(node, (input, side) => {
    if (side === 0 && node.type !== 'inner' && node.type !== 'semi') return visit(input);
    const derived = links.flatMap((link) => {
      const offered = constraintsOn(sides[1 - side], link[1 - side], link[side]);
      if (offered.length === 0) return [];
      const known = new Set(constraintsOn(input, link[side], link[side]).map(expressionKey));
      return offered.filter((predicate) => !known.has(expressionKey(predicate)));
    });
    return filterInput(input, derived);
  });
}

function* filterInput(input: Relation, derived: readonly Expression[]): Rewriting {
  yield;
  return yield visit(derived.length === 0 ? input : yield sinkPredicates(input, yield* withoutRepeats(derived)));
}

function equalColumns(node: Join): (readonly [left: ColumnRef, right: ColumnRef])[] {
  const leftIds = idsOf(node.left.columns);
  const links: [ColumnRef, ColumnRef][] = [];
  for (const predicate of joinPredicates(node)) {
    const equality = asEqualityAcross(predicate, leftIds);
    if (equality?.left.kind !== 'column' || equality.right.kind !== 'column') continue;
    const { left, right } = equality;
    const alike = sameType(left.type, right.type) || (isText(left.type) && isText(right.type));
    if (alike && !hasFloat(left.type)) links.push([left, right]);
  }
  return links;
}

/** The comparisons with literals that hold for a column of the relation, restated for `target`. */
function constraintsOn(node: Relation, column: ColumnRef, target: ColumnRef): Expression[] {
  switch (node.kind) {
    case 'filter': {
      const own = predicatesIn(node.condition).filter((predicate) => {
        const input = predicate.kind === 'in' ? predicate.input : asLiteralComparison(predicate)?.input;
        return input?.kind === 'column' && input.id === column.id && !canFail(predicate);
      });
      return [
        ...own.flatMap((predicate) => restate(predicate, column, target)),
        ...constraintsOn(node.input, column, target),
      ];
    }
    case 'project':
    case 'aggregate': {
      const assignments = node.kind === 'project' ? node.assignments : node.keys;
      const source = assignments.find((assignment) => assignment.column.id === column.id)?.expression;
      const input = source && valuePreservingSource(source);
      return input ? constraintsOn(node.input, input, target) : [];
    }
    case 'join': {
      const side = node.left.columns.some(({ id }) => id === column.id) ? 0 : 1;
      if (node.type === 'full' || (side === 1 && node.type !== 'inner')) return [];
      const sides = [node.left, node.right];
      const links = node.type === 'inner' || node.type === 'semi' ? equalColumns(node) : [];
      const partner = links.find((link) => link[side].id === column.id)?.[1 - side];
      const across = partner ? constraintsOn(sides[1 - side], partner, target) : [];
      return [...constraintsOn(sides[side], column, target), ...across];
    }
    default:
      return [];
  }
}

/** The column that an expression renames, or converts between integer types. */
function valuePreservingSource(expression: Expression): ColumnRef | undefined {
  if (expression.kind === 'column') return expression;
  const input = argumentsOf('cast', expression)?.[0];
  return input?.kind === 'column' && isInteger(input.type) && isInteger(expression.type) ? input : undefined;
}

function restate(predicate: Expression, column: ColumnRef, target: ColumnRef): Expression[] {
  if (!isInteger(column.type)) return [substitute(predicate, new Map([[column.id, target]]))];
  const restated = compareUncast(predicate, () => target);
  return restated === predicate ? [] : [restated];
}
