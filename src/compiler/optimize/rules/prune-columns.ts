import type { Column } from '../../../ir/expressions.js';
import {
  aggregate,
  project,
  type Relation,
  reuse,
  scan,
  union,
  values,
  window,
  withShared,
} from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { expressionsOf } from '../../../ir/walk-relation.js';
import { idsOf, isPassThrough, sameIds, select } from '../plan/columns.js';
import { mappingInputs, type Rewriting } from '../plan/rewriting.js';
import { visitExpressions } from '../plan/walk-steps.js';
import type { Rule } from '../rule.js';

/**
 * Stops reading and computing columns that nothing uses. Projections that only choose columns go too, except where
 * rows are stored or matched by position.
 *
 * Guard: `select count(*) from (select distinct a, b from t)` reads neither key, but both decide the groups.
 */
export const pruneColumns: Rule = {
  name: 'prune_columns',
  rewrite: (root) => new Pruner(idsOf(root.columns)).exactly(root, root.columns),
};

class Pruner {
  private readonly usedShares = new Set<number>();

  /** `needed` grows on the way down. Ids are unique, so one set serves the whole plan. */
  constructor(private readonly needed: Set<number>) {}

  *exactly(node: Relation, columns: readonly Column[]): Rewriting {
    for (const { id } of columns) this.needed.add(id);
    const result = select(yield this.prune(node), columns);
    const unchanged =
      result.kind === 'project' &&
      node.kind === 'project' &&
      result.input === node.input &&
      sameIds(result.columns, node.columns);
    return unchanged ? node : result;
  }

  private *prune(node: Relation): Rewriting {
    const isNeeded = ({ id }: Column): boolean => this.needed.has(id);
    const pick = <T>(items: readonly T[]): T[] => items.filter((_, i) => isNeeded(node.columns[i]));
    const whole = (): boolean => node.columns.every(isNeeded);
    switch (node.kind) {
      case 'scan':
        return whole() ? node : scan(node.table, pick(node.fields), pick(node.columns));
      case 'values':
        return whole() ? node : values(pick(node.columns), node.rows.map(pick));
      case 'reuse': {
        const result = whole() ? node : reuse(node.id, pick(node.sources), pick(node.columns));
        this.usedShares.add(node.id);
        for (const source of result.sources) this.needed.add(source);
        return result;
      }
      case 'project': {
        const assignments = pick(node.assignments);
        if (assignments.every(isPassThrough)) return yield this.prune(node.input);
        return yield* this.descend(whole() ? node : project(node.input, assignments));
      }
      case 'aggregate': {
        const measures = node.measures.filter(({ column }) => isNeeded(column));
        if (node.keys.length + measures.length === 0) return values([], [[]]);
        return yield* this.descend(
          measures.length === node.measures.length ? node : aggregate(node.input, node.keys, measures),
        );
      }
      case 'window': {
        const calls = node.calls.filter(({ column }) => isNeeded(column));
        if (calls.length === 0) return yield this.prune(node.input);
        return yield* this.descend(
          calls.length === node.calls.length ? node : window(node.input, node.partitions, node.sorts, calls),
        );
      }
      case 'join':
        return node.mark && !isNeeded(node.mark) ? yield this.prune(node.left) : yield* this.descend(node);
      case 'order_by':
      case 'select_k':
        yield* this.note(node);
        return yield* mappingInputs(node, (input) => this.exactly(input, pick(input.columns)));
      case 'union': {
        const trimmed = whole() ? node : union(node.inputs, pick(node.columns));
        return yield* mappingInputs(trimmed, (input) => this.exactly(input, pick(input.columns)));
      }
      case 'with': {
        const body = yield this.prune(node.body);
        if (!this.usedShares.has(node.id)) return body;
        const definition = yield this.exactly(node.definition, node.definition.columns.filter(isNeeded));
        return body === node.body && definition === node.definition ? node : withShared(node.id, definition, body);
      }
      default:
        return yield* this.descend(node);
    }
  }

  private *descend(node: Relation): Rewriting {
    yield* this.note(node);
    return yield* mappingInputs(node, (input) => this.prune(input));
  }

  private note(node: Relation): Steps<void> {
    return visitExpressions(expressionsOf(node), (each) => {
      if (each.kind === 'column') this.needed.add(each.id);
    });
  }
}
