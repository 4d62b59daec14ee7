import { type Rel, RelSchema } from '../../gen/substrait/algebra_pb.js';
import { ReferenceRelSchema } from '../../gen/substrait/common_pb.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { findMessages } from './find-messages.js';
import { invalid, unsupported } from './plan-errors.js';

/**
 * The position of the tree that gives the result: the chosen one, else the one root, else the one tree that no other
 * refers to. Other trees run only by reference.
 */
export function resultTree(plan: Plan, chosen?: number): number {
  const { relations } = plan;
  if (chosen !== undefined) {
    if (Number.isInteger(chosen) && chosen >= 0 && chosen < relations.length) return chosen;
    throw invalid('the option root names no tree', 'relations', `${chosen}`, `0 to ${relations.length - 1}`);
  }
  if (relations.length === 1) return 0;
  const ordinals = [...relations.keys()];
  const roots = ordinals.filter((i) => relations[i].relType.case === 'root');
  if (roots.length > 1) {
    throw unsupported('a plan with more than one root, without the option root,', `relations[${roots[1]}].root`);
  }
  const referred = new Set(findMessages(plan, ReferenceRelSchema).map(({ subtreeOrdinal }) => subtreeOrdinal));
  const candidates = roots.length > 0 ? roots : ordinals.filter((i) => !referred.has(i));
  if (candidates.length !== 1) throw invalid('the plan has no root', 'relations');
  const reached = treesReached(plan, candidates[0]);
  const idle = ordinals.find((i) => !reached.has(i) && findMessages(only(plan, i), RelSchema).some(isChange));
  if (idle !== undefined) throw unsupported('a change that the root does not reach', `relations[${idle}]`);
  return candidates[0];
}

/** A tree, and those that it refers to at any distance. */
export function treesReached(plan: Plan, start: number): Set<number> {
  const reached = new Set([start]);
  for (const ordinal of reached) {
    for (const { subtreeOrdinal } of findMessages(only(plan, ordinal), ReferenceRelSchema)) reached.add(subtreeOrdinal);
  }
  return reached;
}

export function isChange(rel: Rel | undefined): boolean {
  const kind = rel?.relType.case;
  return kind === 'write' || kind === 'update' || kind === 'ddl';
}

function only(plan: Plan, ordinal: number): Plan {
  return { ...plan, relations: plan.relations.slice(ordinal, ordinal + 1) };
}
