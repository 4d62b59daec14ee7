import { columnRef, conjuncts } from '../../../ir/expressions.js';
import { type Aggregate, aggregate, type AggregateCall, type Relation } from '../../../ir/relations.js';
import { isFloat } from '../../../ir/types.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { define, freshColumn } from '../plan/columns.js';
import { rewriteUp, type Rule } from '../rule.js';

/**
 * Computes DISTINCT aggregates in two levels: one that groups by their arguments too, and a plain one above it.
 *
 * Guard: in `select count(distinct a), count(distinct b) from t`, grouping by both would repeat values of each.
 */
export const splitDistinct: Rule = {
  name: 'split_distinct',
  rewrite: (root) => rewriteUp(root, (node) => (node.kind === 'aggregate' ? split(node) : node)),
};

function split(node: Aggregate): Relation {
  const model = node.measures.find(({ call }) => call.distinct)?.call;
  if (!model || !node.measures.every(({ call }) => fits(call, model))) return node;
  const keys = node.keys.map(({ column, expression }) => ({ column: freshColumn(column), expression }));
  const tuple = model.args.map((argument) => define(argument.kind === 'column' ? argument.name : 'value', argument));
  const args = tuple.map(({ column }) => columnRef(column));
  return aggregate(
    aggregate(node.input, [...keys, ...tuple], []),
    node.keys.map(({ column }, i) => ({ column, expression: columnRef(keys[i].column) })),
    node.measures.map(({ column, call }) => ({ column, call: { ...call, args, distinct: false } })),
  );
}

function fits({ fn, args, distinct, filter, sorts, type }: AggregateCall, model: AggregateCall): boolean {
  const ignoresRepeats = distinct || ((fn.name === 'min' || fn.name === 'max') && !isFloat(type));
  const plain = !fn.ordered && sorts.length === 0 && conjuncts(filter).length === 0 && args.length > 0;
  return ignoresRepeats && plain && args.map(expressionKey).join() === model.args.map(expressionKey).join();
}
