import type { DescMessage, MessageShape } from '@bufbuild/protobuf';
import type { Plan } from '../../gen/substrait/plan_pb.js';

type Index = ReadonlyMap<string, readonly object[]>;

/** Binding asks several times, and a decoded plan never changes. */
const indexes = new WeakMap<Plan, Index>();

/** Every message of one type in the plan's relations, subqueries included, depth first. */
export function findMessages<Desc extends DescMessage>(plan: Plan, desc: Desc): readonly MessageShape<Desc>[] {
  let index = indexes.get(plan);
  if (index === undefined) indexes.set(plan, (index = messagesByType(plan)));
  return (index.get(desc.typeName) ?? []) as readonly MessageShape<Desc>[];
}

function messagesByType(plan: Plan): Index {
  const index = new Map<string, object[]>();
  const pending: object[] = [plan.relations];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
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
