// Where no signature fits, substrait-java casts all of a call's arguments to one type, even a number of rows.
import type { Expression } from '../../../ir/expressions.js';
import { isInteger } from '../../../ir/types.js';
import { childrenOf } from '../../../ir/walk-expression.js';
import type { Adapt, Meanings } from '../dialect/profile.js';

const uncastOffset: Adapt = ({ args }, site) => {
  const offset = args.length > 1 && !isInteger(args[1].type) ? firstInteger(args[1]) : undefined;
  if (!offset) return undefined;
  site.note('mixedTypes');
  return { args: args.with(1, offset) };
};

/** A cast may have become several calls, of which its operand is the first integer. */
function firstInteger(node: Expression): Expression | undefined {
  if (isInteger(node.type)) return node;
  return childrenOf(node).map(firstInteger).find(Boolean);
}

export const JAVA_WINDOWS: Meanings = {
  lag: { name: 'lag', adapt: uncastOffset },
  lead: { name: 'lead', adapt: uncastOffset },
  nth_value: { name: 'nth_value', adapt: uncastOffset },
};
