import type { Join, Relation } from '../../../ir/relations.js';
import { mappingInputs, type Rewriting } from './rewriting.js';

/** Whether the relation's rows have a defined order: that of a source or a sort. */
export function isOrdered(relation: Relation): boolean {
  switch (relation.kind) {
    case 'scan':
    case 'values':
    case 'order_by':
    case 'select_k':
      return true;
    case 'filter':
    case 'project':
    case 'unnest':
    case 'fetch':
    case 'window':
      return isOrdered(relation.input);
    case 'join':
      return followsLeft(relation) && isOrdered(relation.left);
    case 'union':
      return relation.inputs.some(isOrdered);
    case 'with':
      return isOrdered(relation.body);
    default:
      return false;
  }
}

/** The joins that stand for a subquery in a filter or a projection, which must keep their input's order. */
export function followsLeft({ type }: Join): boolean {
  return type === 'semi' || type === 'anti' || type === 'single' || type === 'mark';
}

/** Whether the order of an input can show in the query's result, given whether the relation's own order can. */
export function observesInput(relation: Relation, index: number, observed: boolean): boolean {
  switch (relation.kind) {
    case 'fetch':
    case 'select_k':
    case 'window':
      return true;
    case 'aggregate':
      return relation.measures.some(({ call }) => call.fn.ordered === true || call.sorts.length > 0);
    case 'join':
      return observed && index === 0 && followsLeft(relation);
    case 'with':
      return observed && index === 1;
    default:
      return observed;
  }
}

/** Like `rewritingUp`, and tells `step` whether the order of the node's rows can show in the result. */
export function* rewriteUpObserving(
  relation: Relation,
  observed: boolean,
  step: (relation: Relation, observed: boolean) => Relation,
): Rewriting {
  const node = yield* mappingInputs(relation, (input, index) =>
    rewriteUpObserving(input, observesInput(relation, index, observed), step),
  );
  const result = step(node, observed);
  if (result !== node) yield;
  return result;
}
