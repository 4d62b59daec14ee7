import { childTypes } from '../../ir/chunk.js';
import type { Expression } from '../../ir/expressions.js';
import type { AggregateFunction } from '../../ir/functions.js';
import { endsStep } from '../../ir/list-steps.js';
import type { AggregateCall, Relation } from '../../ir/relations.js';
import { type Steps, wait } from '../../ir/steps.js';
import { type DataType, isFloat, rangeOf } from '../../ir/types.js';
import { childrenOf } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../ir/walk-relation.js';
import { EmitterSet, subjectOfCall } from '../../kernels/emit/emitters.js';
import { closureOf } from '../../kernels/higher-order.js';
import type { Subject } from '../../kernels/scalar-registry.js';
import { SAFELY_SUMMED } from '../lower/partial-measures.js';
import { hasFusedOptions } from '../pipelines/decompose-measure.js';

/** The compiler makes these of counts, totals and extremes, unless they have options, sort keys or rare types. */
const USUAL_AGGREGATES = new Set(['count', 'sum', 'sum0', 'avg', 'min', 'max', 'any_value', 'bool_and', 'bool_or']);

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
      if (hasUnusualAggregate(relation)) subjects.add('aggregate');
      continue;
    }
    for (const child of childrenOf(node)) expressions.push(child);
    if (node.kind !== 'call') continue;
    const need = (args: readonly DataType[], result: DataType): void => {
      const subject = subjectOfCall(node.fn, { args, result, options: node.options });
      if (subject) subjects.add(subject);
      if (node.fn.name !== 'cast') return;
      const targets = childTypes(result);
      childTypes(args[0]).forEach((part, at) => need([part], targets[at]));
    };
    need(
      node.args.map(({ type }) => type),
      node.type,
    );
    const closure = closureOf(node);
    if (closure) expressions.push(closure.body);
  }
  return yield* wait(EmitterSet.load(subjects));
}

function hasUnusualAggregate(relation: Relation): boolean {
  if (relation.kind === 'window')
    return relation.calls.some(({ call: { fn, distinct } }) => typeof fn !== 'string' && (distinct || !isUsual(fn)));
  return relation.kind === 'aggregate' && relation.measures.some(({ call }) => isUnusual(call));
}

function isUsual({ name, flatType }: AggregateFunction): boolean {
  return USUAL_AGGREGATES.has(name) && !flatType;
}

function isUnusual(call: AggregateCall): boolean {
  const { fn, args, distinct, sorts, type } = call;
  if (!isUsual(fn) || distinct || sorts.length > 0 || !hasFusedOptions(call)) return true;
  const isWide = type.kind === 'fp32' || (rangeOf(args[0]?.type ?? type)?.max ?? 0n) > SAFELY_SUMMED;
  return isWide && (fn.name === 'avg' || isFloat(type));
}
