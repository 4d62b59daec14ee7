import type { Expression } from '../../ir/expressions.js';
import type { Relation } from '../../ir/relations.js';
import { childrenOf } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../ir/walk-relation.js';
import { closureOf } from '../../kernels/higher-order.js';

/** The ids of the parameters whose values are all that some call lacks to have its `constantArguments` constant. */
export function wantedConstants(roots: readonly Relation[]): Set<number> {
  const { definitions, wanted } = survey(roots);
  const found = new Set<number>();
  for (const argument of wanted) for (const id of parametersDeciding(argument, definitions)) found.add(id);
  return found;
}

/** The arguments that should be constant, and what each computed or captured column stands for. */
function survey(roots: readonly Relation[]): { definitions: Map<number, Expression>; wanted: Expression[] } {
  const definitions = new Map<number, Expression>();
  const wanted: Expression[] = [];
  // A set's loop also reaches what is added meanwhile, so a deep plan needs no stack and a shared node is seen once.
  const relations = new Set(roots);
  for (const relation of relations) {
    for (const input of inputsOf(relation)) relations.add(input);
    if (relation.kind === 'project') {
      for (const { column, expression } of relation.assignments) definitions.set(column.id, expression);
    }
    const expressions = new Set(expressionsOf(relation));
    for (const node of expressions) {
      for (const child of childrenOf(node)) expressions.add(child);
      if ('relation' in node) relations.add(node.relation);
      if (node.kind !== 'call') continue;
      wanted.push(...node.args.filter((_, i) => node.fn.constantArguments?.includes(i)));
      const closure = closureOf(node);
      if (!closure) continue;
      expressions.add(closure.body);
      closure.captured.forEach(({ id }, i, { length }) => definitions.set(id, node.args.at(i - length)!));
    }
  }
  return { definitions, wanted };
}

/** None if it also depends on the row, since no value would then make it constant. */
function parametersDeciding(expression: Expression, definitions: ReadonlyMap<number, Expression>): number[] {
  const ids: number[] = [];
  const nodes = new Set([expression]);
  for (const node of nodes) {
    if ('relation' in node || (node.kind === 'column' && !definitions.has(node.id))) return [];
    if (node.kind === 'parameter') ids.push(node.id);
    if (node.kind === 'column') nodes.add(definitions.get(node.id)!);
    for (const child of childrenOf(node)) nodes.add(child);
  }
  return ids;
}
