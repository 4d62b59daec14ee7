import type { DescMessage, MessageShape } from '@bufbuild/protobuf';
import type { Plan, PlanRel } from '../../gen/substrait/plan_pb.js';
import { atOnce, type Steps } from '../../ir/steps.js';
import { Pace } from '../bind/pace.js';

type Index = ReadonlyMap<string, readonly object[]>;

/** Binding asks several times, and a decoded plan never changes. */
const indexes = new WeakMap<PlanRel, Index>();

/** Every message of one type in the plan's relations, subqueries included, depth first. */
export function findMessages<Desc extends DescMessage>(plan: Plan, desc: Desc): readonly MessageShape<Desc>[] {
  atOnce(indexMessages(plan));
  const lists = plan.relations.map((tree) => indexes.get(tree)!.get(desc.typeName) ?? []);
  return (lists.length === 1 ? lists[0] : lists.flat()) as readonly MessageShape<Desc>[];
}

/** Walks the plan in steps, so that `findMessages` need not. */
export function* indexMessages(plan: Plan): Steps<void> {
  const pace = new Pace();
  for (const tree of plan.relations) if (!indexes.has(tree)) indexes.set(tree, yield* messagesByType(tree, pace));
}

function* messagesByType(tree: PlanRel, pace: Pace): Steps<Index> {
  const index = new Map<string, object[]>();
  const pending: object[] = [tree];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (pace.isDue()) yield;
    const typeName = (node as { $typeName?: string }).$typeName;
    // Types are most of a plan, and hold no relation or expression.
    if (typeName === 'substrait.Type') continue;
    if (typeName !== undefined) {
      const found = index.get(typeName);
      if (found) found.push(node);
      else index.set(typeName, [node]);
    }
    const children: unknown[] = Array.isArray(node) ? node : Object.values(node);
    for (let i = children.length - 1; i >= 0; i--) {
      const child = children[i];
      if (typeof child === 'object' && child !== null && !ArrayBuffer.isView(child)) pending.push(child);
    }
  }
  return index;
}
