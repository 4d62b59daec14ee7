import type { Expression } from '../../../ir/expressions.js';
import { type Relation, reuse, withShared } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { hasSubquery, mapChildren } from '../../../ir/walk-expression.js';
import { mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import { idsOf } from '../plan/columns.js';
import { copyRelation } from '../plan/copy-relation.js';
import { Fingerprints } from '../plan/fingerprints.js';
import { relationCanFail } from '../plan/hazards.js';
import { mapSubquery } from '../plan/subqueries.js';
import { allRelationsIn } from '../plan/walk-steps.js';
import type { Rule } from '../rule.js';

/**
 * Computes once an aggregate that the plan repeats, or the filtered join that several aggregates read.
 *
 * Guard: if `(select sum(1 / y) from u)` occurs only in branches of a CASE, sharing it would take it from its guards.
 */
export const shareRepeats: Rule = {
  name: 'share_repeats',
  *rewrite(root, context): Steps<Relation> {
    const prints = yield* candidatePrints(root);
    const repeated = repeatedPrints(root, prints);
    if (repeated.size === 0) return root;

    const shared = new Map<number, { id: number; definition: Relation }>();
    const replace = (node: Relation): Relation => {
      const print = prints.get(node);
      if (print === undefined || !repeated.has(print)) return mapParts(node, replace);
      if (!shared.has(print)) {
        const definition = copyRelation(mapParts(node, replace), context);
        shared.set(print, { id: context.newSharedId(), definition });
      }
      const { id, definition } = shared.get(print)!;
      return reuse(id, [...idsOf(definition.columns)], node.columns);
    };
    const body = replace(root);
    return [...shared.values()].reduceRight((inner, { id, definition }) => withShared(id, definition, inner), body);
  },
};

function* candidatePrints(root: Relation): Steps<Map<Relation, number | undefined>> {
  const aggregates = (yield* allRelationsIn(root)).filter((node) => node.kind === 'aggregate');
  const fingerprints = new Fingerprints();
  const prints = new Map<Relation, number | undefined>();
  for (const node of aggregates.length < 2 ? [] : aggregates) {
    let { input } = node;
    while (input.kind === 'project') input = input.input;
    prints.set(node, fingerprints.of(node));
    if (isFilteredJoin(input)) prints.set(input, fingerprints.of(input));
    yield;
  }
  return prints;
}

function isFilteredJoin(node: Relation): boolean {
  if (node.kind === 'filter') return node.input.kind === 'join';
  return node.kind === 'join' && node.type === 'inner' && (node.keys.length > 0 || node.condition.kind !== 'literal');
}

/** What is inside a repeat counts once, since only one copy of it will be left. */
function repeatedPrints(root: Relation, prints: ReadonlyMap<Relation, number | undefined>): Set<number> {
  const seen = new Map<number, { count: number; safe: boolean }>();
  const visit = (node: Relation, inSubquery: boolean): Relation => {
    const print = prints.get(node);
    if (print !== undefined) {
      const { count, safe } = seen.get(print) ?? { count: 0, safe: false };
      seen.set(print, { count: count + 1, safe: safe || !inSubquery || !relationCanFail(node) });
      if (count > 0) return node;
    }
    return mapParts(node, (part, isSubquery) => visit(part, inSubquery || isSubquery));
  };
  if (prints.size > 0) visit(root, false);
  return new Set([...seen].filter(([, { count, safe }]) => count > 1 && safe).map(([print]) => print));
}

/** Replaces a node's inputs and the relations of its subqueries. */
function mapParts(node: Relation, map: (part: Relation, isSubquery: boolean) => Relation): Relation {
  const visit = (expression: Expression): Expression =>
    hasSubquery(expression)
      ? mapChildren(
          mapSubquery(expression, (relation) => map(relation, true)),
          visit,
        )
      : expression;
  return mapExpressions(
    mapInputs(node, (input) => map(input, false)),
    visit,
  );
}
