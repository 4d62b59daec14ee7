import type { DescMessage, MessageShape } from '@bufbuild/protobuf';
import type { Plan } from '../../gen/substrait/plan_pb.js';

/** Every message of one type in the plan's relations, subqueries included, depth first. */
export function findMessages<Desc extends DescMessage>(plan: Plan, desc: Desc): MessageShape<Desc>[] {
  const found: MessageShape<Desc>[] = [];
  const pending: object[] = [plan.relations];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const typeName = (node as { $typeName?: string }).$typeName;
    if (typeName === desc.typeName) found.push(node as MessageShape<Desc>);
    // Types are most of a plan, and hold no relation or expression.
    if (typeName === 'substrait.Type') continue;
    for (const child of Object.values(node).reverse() as unknown[]) {
      if (typeof child === 'object' && child !== null && !ArrayBuffer.isView(child)) pending.push(child);
    }
  }
  return found;
}
