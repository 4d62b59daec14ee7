import type { Expression } from '../../../ir/expressions.js';
import {
  type Aggregate,
  type Measure,
  passThrough,
  project,
  type Project,
  type Relation,
} from '../../../ir/relations.js';
import { definitionsOf, idsOf } from '../plan/columns.js';
import { rewritingUp } from '../plan/rewriting.js';
import { integerBeforeFloat } from '../plan/widening.js';
import { type Rule } from '../rule.js';

const SPREADS = new Set(['variance', 'std_dev']);

/**
 * Moves the cast of an integer column to a float from a projection into the variance above it. The variance of
 * integers is then computed from exact sums, in generated code.
 */
export const inlineFloatCasts: Rule = {
  name: 'inline_float_casts',
  rewrite: (root) =>
    rewritingUp(root, (node) =>
      node.kind === 'aggregate' && node.input.kind === 'project' ? inline(node, node.input) : node,
    ),
};

function inline(node: Aggregate, below: Project): Relation {
  const definitions = definitionsOf(below.assignments);
  const assignments = [...below.assignments];
  const available = idsOf(below.columns);
  const measures = node.measures.map((measure): Measure => {
    const argument: Expression | undefined = measure.call.args[0];
    const cast = SPREADS.has(measure.call.fn.name) && argument?.kind === 'column' && definitions.get(argument.id);
    const integer = cast && integerBeforeFloat(cast);
    if (!cast || !integer || integer.kind !== 'column') return measure;
    if (!available.has(integer.id))
      assignments.push(passThrough(below.input.columns.find(({ id }) => id === integer.id)!));
    available.add(integer.id);
    return { ...measure, call: { ...measure.call, args: measure.call.args.with(0, cast) } };
  });
  if (measures.every((measure, i) => measure === node.measures[i])) return node;
  return { ...node, input: project(below.input, assignments), measures };
}
