import { columnRef } from '../../../ir/expressions.js';
import { project, type Relation, type With } from '../../../ir/relations.js';
import { inputsOf } from '../../../ir/walk-relation.js';
import type { Estimator } from '../cost/estimator.js';
import { payloadOf } from '../cost/join-model.js';
import { copyRelation } from '../plan/copy-relation.js';
import { rewritingUp, type Rewriting } from '../plan/rewriting.js';
import { type Rule, type RuleContext } from '../rule.js';

// Rough nanoseconds for one row.
const PASS = 1;
const JOIN = 10;
const BUILD = 15;
const STORE = 5;

/** Inlining multiplies the readers of what a definition reads, so a chain of definitions would double at each link. */
const MOST_INLINED_READERS = 8;

/**
 * Computes a shared relation again for each reader, where that is cheaper than storing its rows.
 *
 * Guard: two readings of `select * from events limit 10`, or of a stream, need not agree, so those stay shared.
 */
export const inlineShared: Rule = {
  name: 'inline_shared',
  *rewrite(root, context): Rewriting {
    yield context.estimator.estimating(root);
    return yield rewritingUp(root, (node) =>
      node.kind === 'with' && isCheaperInline(node, context) ? inline(node, context) : node,
    );
  },
};

function isCheaperInline({ id, definition, body }: With, { estimator }: RuleContext): boolean {
  const readers = countReaders(body, id);
  if (readers <= 1) return true;
  if (readers > MOST_INLINED_READERS) return false;
  const storing = estimator.estimate(definition).rows * (STORE + (readers + 1) * payloadOf(definition.columns));
  return (readers - 1) * costToRepeat(definition, estimator) < storing;
}

function countReaders(node: Relation, id: number): number {
  if (node.kind === 'reuse') return Number(node.id === id);
  return inputsOf(node).reduce((count, input) => count + countReaders(input, id), 0);
}

/** Infinite for a relation that may give other rows when it is computed again. */
function costToRepeat(node: Relation, estimator: Estimator): number {
  const { rows, unbounded } = estimator.estimate(node);
  const inputs = inputsOf(node).reduce((cost, input) => cost + costToRepeat(input, estimator), 0);
  switch (node.kind) {
    case 'scan':
    case 'values':
    case 'reuse':
      return unbounded ? Infinity : rows * PASS * Math.max(1, node.columns.length);
    case 'filter':
    case 'project':
    case 'union':
      return inputs + rows * PASS;
    case 'join':
      return inputs + rows * JOIN + estimator.estimate(node[node.build]).rows * BUILD;
    default:
      return Infinity;
  }
}

function inline({ id, definition, body }: With, context: RuleContext): Rewriting {
  const positions = new Map(definition.columns.map((column, i) => [column.id, i]));
  return rewritingUp(body, (node) => {
    if (node.kind !== 'reuse' || node.id !== id) return node;
    const copy = copyRelation(definition, context);
    const sources = node.sources.map((source) => copy.columns[positions.get(source)!]);
    return project(
      copy,
      node.columns.map((column, i) => ({ column, expression: columnRef(sources[i]) })),
    );
  });
}
