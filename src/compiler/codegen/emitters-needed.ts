import type { Expression } from '../../ir/expressions.js';
import { endsStep } from '../../ir/list-steps.js';
import type { Relation } from '../../ir/relations.js';
import { type Steps, wait } from '../../ir/steps.js';
import { childrenOf } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../ir/walk-relation.js';
import { EmitterSet, subjectOfCall } from '../../kernels/emit/emitters.js';
import { closureOf } from '../../kernels/higher-order.js';
import type { Subject } from '../../kernels/scalar-registry.js';

/** Loads the emitters for the calls in a plan that has no subqueries. */
export function* emittersFor(plan: Relation): Steps<EmitterSet> {
  const subjects = new Set<Subject>();
  const [relations, expressions]: [Relation[], Expression[]] = [[plan], []];
  for (let i = 0; relations.length + expressions.length > 0; i++) {
    if (endsStep(i)) yield;
    const node = expressions.pop();
    if (!node) {
      const relation = relations.pop()!;
      for (const input of inputsOf(relation)) relations.push(input);
      for (const expression of expressionsOf(relation)) expressions.push(expression);
      continue;
    }
    for (const child of childrenOf(node)) expressions.push(child);
    if (node.kind !== 'call') continue;
    const subject = subjectOfCall(node.fn, { args: node.args.map(({ type }) => type), result: node.type });
    if (subject) subjects.add(subject);
    const closure = closureOf(node);
    if (closure) expressions.push(closure.body);
  }
  return yield* wait(EmitterSet.load(subjects));
}
