import { columnRef, conjuncts, type Expression } from '../../../ir/expressions.js';
import { type Aggregate, aggregate, join, type Measure, type Relation } from '../../../ir/relations.js';
import { isFloat } from '../../../ir/types.js';
import { canFail } from '../../../ir/walk-expression.js';
import { aggregateById } from '../../../kernels/aggregate-registry.js';
import { aggregateCall } from '../../../kernels/calls.js';
import { define, definitionsOf, idsOf, padded, readsOnly, substitute } from '../plan/columns.js';
import { strictIn } from '../plan/null-rejection.js';
import { rewritingUp, type Rewriting } from '../plan/rewriting.js';
import { type Rule, type RuleContext } from '../rule.js';

/** Grouping first must leave at most this share of the rows. */
const WORTHWHILE_SHARE = 0.25;

/** The aggregate that combines each one's results. */
const COMBINERS: ReadonlyMap<string, string> = new Map([
  ['count', 'sum0'],
  ['min', 'min'],
  ['max', 'max'],
]);

/**
 * Counts the right rows of a left join by their key before the join, where many share one.
 *
 * Guard: in `select a.k, count(*) from a left join b on a.k = b.k group by a.k`, a row without a match counts as 1, so
 * only measures that pass over the padded row qualify.
 */
export const aggregateEarly: Rule = {
  name: 'aggregate_early',
  *rewrite(root, context): Rewriting {
    yield context.estimator.estimating(root);
    return yield rewritingUp(root, (node) => (node.kind === 'aggregate' ? (early(node, context) ?? node) : node));
  },
};

function early({ input, keys, measures }: Aggregate, { estimator, ids }: RuleContext): Relation | undefined {
  const joined = input.kind === 'project' ? input.input : input;
  if (joined.kind !== 'join' || joined.type !== 'left' || joined.keys.length === 0 || measures.length === 0)
    return undefined;
  if (conjuncts(joined.condition).length > 0 || joined.keys.some(({ right }) => isFloat(right.type))) return undefined;
  const definitions = definitionsOf(input.kind === 'project' ? input.assignments : []);
  const [leftIds, rightIds] = [idsOf(joined.left.columns), idsOf(joined.right.columns)];
  const below = (expression: Expression): Expression => substitute(expression, definitions);
  const outerKeys = keys.map(({ column, expression }) => ({ column, expression: below(expression) }));
  if (!outerKeys.every(({ expression }) => readsOnly(expression, leftIds))) return undefined;

  const qualifies = ({ call: { fn, args, distinct, filter, sorts, options } }: Measure): boolean => {
    if (!COMBINERS.has(fn.name) || aggregateById(fn.id) !== fn || args.length !== 1 || distinct) return false;
    const argument = below(args[0]);
    const isPlain = conjuncts(filter).length + sorts.length + Object.keys(options).length === 0;
    return isPlain && readsOnly(argument, rightIds) && strictIn(argument).length > 0 && !canFail(argument);
  };
  if (!measures.every(qualifies)) return undefined;
  const partials = measures.map(({ call }): Measure => {
    const partial = aggregateCall(call.fn.name, [below(call.args[0])]);
    return { column: ids.column(call.fn.name, partial.type), call: partial };
  });
  const innerKeys = joined.keys.map(({ right }) => define(ids, 'key', right));
  const groups = aggregate(joined.right, innerKeys, partials);
  if (estimator.estimate(groups).rows > WORTHWHILE_SHARE * estimator.estimate(joined.right).rows) return undefined;

  const combined = measures.map(({ column, call: { fn, type, place } }, i): Measure => {
    const call = aggregateCall(COMBINERS.get(fn.name)!, [columnRef(padded(partials[i].column))], {
      declared: type,
      place,
    });
    return { column, call: { ...call, type } };
  });
  const rejoined = join('left', joined.left, groups, {
    keys: joined.keys.map((key, i) => ({ ...key, right: columnRef(innerKeys[i].column) })),
  });
  return aggregate(rejoined, outerKeys, combined);
}
