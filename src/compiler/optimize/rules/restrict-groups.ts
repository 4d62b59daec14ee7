import { type Aggregate, join, type Join, type JoinKey, type Relation } from '../../../ir/relations.js';
import { canFail, columnsRead } from '../../../ir/walk-expression.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { definitionsOf, idsOf, readsOnly, renaming, substitute } from '../plan/columns.js';
import type { Rewriting } from '../plan/rewriting.js';
import { isOrdered, rewriteUpObserving } from '../plan/row-order.js';
import { shareRows } from '../plan/share-rows.js';
import type { Rule, RuleContext } from '../rule.js';

/** The semi join must be expected to keep at most this fraction of the aggregate's input. */
const LARGEST_KEPT_FRACTION = 0.3;

/** And the other side, which is stored and hashed once more, may have at most this many rows for each input row. */
const LARGEST_SIDE_RATIO = 0.1;

/**
 * Where a join meets few of an aggregate's groups, computes only those: a semi join with the other side's keys
 * filters the aggregate's input.
 *
 * Guard: `(select k, sum(y) from u group by k) g left join t on g.k = t.k` outputs every group, and keeps them all.
 */
export const restrictGroups: Rule = {
  name: 'restrict_groups',
  *rewrite(root, context): Rewriting {
    yield context.estimator.estimating(root);
    return yield rewriteUpObserving(root, true, (node, observed) => {
      if (node.kind !== 'join' || node.type === 'full') return node;
      const keepOrder = observed && isOrdered(node);
      const eitherSide = (node.type === 'inner' || node.type === 'semi') && !keepOrder;
      return (
        restrict(node, 1, keepOrder, context) ?? (eitherSide ? restrict(node, 0, false, context) : undefined) ?? node
      );
    });
  },
};

function restrict(node: Join, side: number, keepOrder: boolean, context: RuleContext): Relation | undefined {
  const { estimator } = context;
  const [grouped, other] = side === 0 ? [node.left, node.right] : [node.right, node.left];
  const turned = node.keys.map((key) => (side === 0 ? key : { ...key, left: key.right, right: key.left }));
  const usable = turned.filter(({ right, nulls }) => nulls !== 'unknown' && !canFail(right));
  const found = findGroups(grouped, usable);
  if (!found) return undefined;

  const { groups, keys } = found;
  const [input, otherRows] = [estimator.estimate(groups.input), estimator.estimate(other)];
  if (otherRows.unbounded || otherRows.rows > input.rows * LARGEST_SIDE_RATIO) return undefined;
  if (estimator.matching(input, otherRows, keys, []).matched > LARGEST_KEPT_FRACTION) return undefined;

  const read = keys.reduce((ids, { right }) => columnsRead(right, ids), new Set<number>());
  const columns = other.columns.filter(({ id }) => read.has(id));
  const shared = shareRows(other, keepOrder, context);
  const wanted = shared.read(columns);
  const substitution = renaming(columns, wanted.columns);
  const restricted = join('semi', groups.input, wanted, {
    keys: keys.map((key) => ({ ...key, right: substitute(key.right, substitution) })),
  });
  const replace = (relation: Relation): Relation =>
    mapInputs(relation, relation === groups ? () => restricted : replace);
  const result = shared.wrap(mapInputs(node, (_, i) => (i === side ? replace(grouped) : shared.main)));
  estimator.estimate(result);
  return result;
}

/** Finds an aggregate under filters and projections, and restates the keys' left sides over its input. */
function findGroups(node: Relation, keys: readonly JoinKey[]): { groups: Aggregate; keys: JoinKey[] } | undefined {
  if (node.kind === 'filter') return findGroups(node.input, keys);
  if (node.kind !== 'project' && node.kind !== 'aggregate') return undefined;
  const definitions = definitionsOf(node.kind === 'project' ? node.assignments : node.keys);
  const restate = (key: JoinKey): JoinKey => ({ ...key, left: substitute(key.left, definitions) });
  const onColumns = keys.filter(({ left }) => left.kind === 'column');
  if (node.kind === 'project') return findGroups(node.input, onColumns.map(restate));
  const grouping = idsOf(node.keys.map(({ column }) => column));
  const onGroups = onColumns.filter(({ left }) => readsOnly(left, grouping)).map(restate);
  const safe = onGroups.filter(({ left }) => !canFail(left));
  return safe.length > 0 ? { groups: node, keys: safe } : undefined;
}
