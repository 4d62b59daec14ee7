// A producer may store subtrees in flat lists, to keep protobuf's nesting shallow. That is an encoding and no more.
import { isMessage } from '@bufbuild/protobuf';
import { type Expression, ExpressionSchema, type Rel, RelSchema } from '../../../gen/substrait/algebra_pb.js';
import type { MillraceError } from '../../../ir/errors.js';
import type { Steps } from '../../../ir/steps.js';
import { Pace } from '../../bind/pace.js';
import { invalid } from '../plan-errors.js';

/** A PlanRel or an ExtendedExpression. */
interface Holder {
  detachedRels: Rel[];
  detachedExpressions: Expression[];
}

/** Moves each detached subtree to the one place that refers to it. `prefix` begins the places inside the holder. */
export function* attachDetached(holder: Holder, prefix: string, pace = new Pace()): Steps<void> {
  if (holder.detachedRels.length + holder.detachedExpressions.length === 0) return;
  const rels = new Detached(holder.detachedRels, `${prefix}detachedRels`);
  const expressions = new Detached(holder.detachedExpressions, `${prefix}detachedExpressions`);
  holder.detachedRels = [];
  holder.detachedExpressions = [];

  const pending: object[] = [holder];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (pace.isDue()) yield;
    while (isMessage(node, RelSchema) && node.relType.case === 'detachedRelOrdinal') {
      node.relType = rels.take(node.relType.value).relType;
    }
    while (isMessage(node, ExpressionSchema) && node.rexType.case === 'detachedExpressionOrdinal') {
      node.rexType = expressions.take(node.rexType.value).rexType;
    }
    for (const child of Object.values(node) as unknown[]) {
      if (typeof child === 'object' && child !== null && !ArrayBuffer.isView(child)) pending.push(child);
    }
  }
  rels.checkAllTaken();
  expressions.checkAllTaken();
}

/** The error for an ordinal that names nothing, as does any that is left when binding begins. */
export function noSuchDetached(ordinal: number, place: string): MillraceError {
  return invalid('there is no such detached subtree', place, `ordinal ${ordinal}`);
}

/** Each is taken exactly once, which also rules out cycles. */
class Detached<T> {
  private readonly taken = new Set<number>();

  constructor(
    private readonly subtrees: readonly T[],
    private readonly place: string,
  ) {}

  take(ordinal: number): T {
    if (ordinal >= this.subtrees.length) throw noSuchDetached(ordinal, this.place);
    if (this.taken.has(ordinal)) throw invalid('a detached subtree is used twice', `${this.place}[${ordinal}]`);
    this.taken.add(ordinal);
    return this.subtrees[ordinal];
  }

  checkAllTaken(): void {
    const unused = this.subtrees.findIndex((_, ordinal) => !this.taken.has(ordinal));
    if (unused >= 0) throw invalid('a detached subtree is never used', `${this.place}[${unused}]`);
  }
}
