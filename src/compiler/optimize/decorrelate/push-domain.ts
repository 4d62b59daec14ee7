import type { ColumnIds } from '../../../ir/column-ids.js';
import { type Column, columnRef, type Expression } from '../../../ir/expressions.js';
import {
  type Aggregate,
  aggregate,
  type Fetch,
  fetchRows,
  join,
  type Join,
  orderBy,
  passThrough,
  project,
  type Relation,
  reuse,
  union,
  values,
  window,
  withShared,
} from '../../../ir/relations.js';
import { mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import { call } from '../../../kernels/calls.js';
import { knownNotNull } from '../../../kernels/scalar/not-null.js';
import { fetchPerGroup, numbered } from '../../lower/windows.js';
import { extend, freshColumn, idsOf, padded, renaming, select, substitute } from '../plan/columns.js';
import { allOf, isTrue, joinPredicates, rejoin, sameGroup } from '../plan/predicates.js';
import { isOrdered, observesInput } from '../plan/row-order.js';
import type { Correlation } from './correlation.js';
import type { Domain } from './domain.js';
import { measureOrDefault, type Unnested, withPresence } from './unnested.js';

/** A relation evaluated for every row of the domain at once. `keys` tells which one each of its rows belongs to. */
interface Keyed {
  readonly relation: Relation;
  readonly keys: readonly Column[];
}

/**
 * The general way to unnest, after Neumann and Kemper's "Unnesting Arbitrary Queries": push a join with the distinct
 * outer values down until nothing beneath it is correlated. Under `sparse`, an aggregate at the top gives no row
 * for an outer row that has no input.
 */
export function pushDomain(
  ids: ColumnIds,
  root: Relation,
  correlation: Correlation,
  domain: Domain,
  sparse: boolean,
): Unnested {
  const pusher = new DomainPusher(ids, correlation, domain);
  const { relation, keys } = sparse && root.kind === 'aggregate' ? pusher.groups(root) : pusher.push(root, false);
  return { relation, predicates: sameGroup(domain.columns, keys) };
}

class DomainPusher {
  /** The keys that each correlated `with` definition has gained. */
  private readonly sharedKeys = new Map<number, readonly Column[]>();

  constructor(
    private readonly ids: ColumnIds,
    private readonly correlation: Correlation,
    private readonly domain: Domain,
  ) {}

  /** `observed` tells whether the order of the node's rows can show in the result. */
  push(node: Relation, observed: boolean): Keyed {
    if (node.kind === 'scan' || node.kind === 'values' || !this.correlation.reaches(node)) {
      return this.repeated(this.domain.protect(node), observed && isOrdered(node));
    }
    switch (node.kind) {
      case 'filter':
      case 'unnest':
      case 'order_by':
        return this.over(node, this.push(node.input, observed));
      case 'project': {
        const input = this.push(node.input, observed);
        return this.over(project(node.input, [...node.assignments, ...input.keys.map(passThrough)]), input);
      }
      case 'aggregate':
        return node.keys.length > 0 ? this.groups(node) : this.totals(node);
      case 'window': {
        const input = this.push(node.input, true);
        return this.over(
          window(node.input, [...node.partitions, ...input.keys.map(columnRef)], node.sorts, node.calls),
          input,
        );
      }
      case 'join':
        return this.join(node, observed);
      case 'select_k':
        return this.fetch(fetchRows(orderBy(node.input, node.keys), 0, node.count));
      case 'fetch':
        return this.fetch(node);
      case 'union': {
        const keys = this.domain.columns.map((column) => freshColumn(this.ids, column));
        const inputs = node.inputs.map((input) => {
          const pushed = this.push(input, observed);
          return select(pushed.relation, [...input.columns, ...pushed.keys]);
        });
        return { relation: union(inputs, [...node.columns, ...keys]), keys };
      }
      case 'with': {
        const definition = this.pushIfCorrelated(node.definition);
        if (definition.keys.length > 0) this.sharedKeys.set(node.id, definition.keys);
        const body = this.push(node.body, observed);
        return { relation: withShared(node.id, definition.relation, body.relation), keys: body.keys };
      }
      case 'reuse': {
        const sources = this.sharedKeys.get(node.id)!;
        const keys = sources.map((column) => freshColumn(this.ids, column));
        return { relation: reuse(node.id, [...node.sources, ...idsOf(sources)], [...node.columns, ...keys]), keys };
      }
    }
  }

  groups(node: Aggregate): Keyed {
    const input = this.push(node.input, observesInput(node, 0, false));
    return this.over(aggregate(node.input, [...node.keys, ...input.keys.map(passThrough)], node.measures), input);
  }

  /** The rows once for each row of the domain. A join loses their order, so they are numbered and sorted again. */
  private repeated(rows: Relation, keepOrder: boolean): Keyed {
    const domain = this.domain.read();
    const keys = domain.columns;
    if (!keepOrder) return { relation: join('inner', rows, domain, {}), keys };
    const { relation, number } = numbered(this.ids, rows, 'row_number', []);
    const position = { expression: number, descending: false, nullsFirst: false };
    return {
      relation: select(orderBy(join('inner', relation, domain, {}), [position]), [...rows.columns, ...keys]),
      keys,
    };
  }

  /** An aggregate without keys has a row for every outer row, also for those that give it no input. */
  private totals(node: Aggregate): Keyed {
    const measures = node.measures.map(({ column, call }) => ({ column: freshColumn(this.ids, column), call }));
    const groups = this.groups(aggregate(node.input, [], measures));
    const { relation, present } = withPresence(this.ids, groups.relation);
    const domain = this.domain.read();
    const joined = join('left', domain, relation, { condition: allOf(sameGroup(domain.columns, groups.keys)) });
    const totals = node.measures.map(({ column }, i) => ({
      column,
      expression: measureOrDefault(measures[i], present),
    }));
    return { relation: project(joined, [...totals, ...domain.columns.map(passThrough)]), keys: domain.columns };
  }

  private join(node: Join, observed: boolean): Keyed {
    const rightAlone = node.type === 'inner' && this.correlation.reaches(node.right);
    const left = rightAlone ? this.pushIfCorrelated(node.left) : this.push(node.left, observesInput(node, 0, observed));
    const right = node.type === 'full' ? this.push(node.right, false) : this.pushIfCorrelated(node.right);
    const keys = left.keys.length > 0 ? left.keys : right.keys;
    const matches = left.keys.length > 0 && right.keys.length > 0 ? sameGroup(left.keys, right.keys) : [];
    const predicates = [...matches.map(isTrue), ...joinPredicates(node).map(this.binder(keys))];
    const relation = rejoin(node, left.relation, right.relation, predicates);
    if (node.type !== 'full') return { relation, keys };
    const merged = keys.map((key, i) => {
      const either = call('coalesce', [columnRef(padded(key)), columnRef(padded(right.keys[i]))]);
      return { column: freshColumn(this.ids, key), expression: key.type.nullable ? either : knownNotNull(either) };
    });
    return { relation: extend(relation, merged), keys: merged.map(({ column }) => column) };
  }

  private fetch({ input, offset, count }: Fetch): Keyed {
    if (count === 0) return this.push(values(input.columns, []), false);
    const { relation, keys } = this.push(input, true);
    return { relation: fetchPerGroup(this.ids, relation, keys, offset, count), keys };
  }

  private pushIfCorrelated(node: Relation): Keyed {
    return this.correlation.reaches(node) ? this.push(node, false) : { relation: this.domain.protect(node), keys: [] };
  }

  /** A node with one input, put over `input` and reading its keys in place of the outer row. */
  private over(node: Relation, input: Keyed): Keyed {
    const moved = mapInputs(node, () => input.relation);
    return { relation: mapExpressions(moved, this.binder(input.keys)), keys: input.keys };
  }

  private binder(keys: readonly Column[]): (expression: Expression) => Expression {
    const substitution = renaming(this.domain.columns, keys);
    return (expression) => substitute(expression, substitution);
  }
}
