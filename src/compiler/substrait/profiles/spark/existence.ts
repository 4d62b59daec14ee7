// Spark's optimizer turns a subquery under OR into a join that marks rows true or false. The plan has that as IN, which
// can be null too. An IN that stands alone in a filter comes from a plan that was not optimized, and is SQL's.
import type { Expression } from '../../../../ir/expressions.js';
import { mapChildren } from '../../../../ir/walk-expression.js';
import { call } from '../../../../kernels/calls.js';
import type { Adapt } from '../../dialect/profile.js';

export const withTwoValuedSubqueries: Adapt = ({ args }, site) => {
  const visit = (node: Expression): Expression => {
    if (node.kind === 'any_subquery' && node.type.nullable) {
      site.note('producerMeaning');
      return call('is_true', [node]);
    }
    const isConnective = node.kind === 'and' || (node.kind === 'call' && node.fn.name === 'not');
    return isConnective ? mapChildren(node, visit) : node;
  };
  return { args: args.map(visit) };
};
