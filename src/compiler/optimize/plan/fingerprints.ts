import type { Expression } from '../../../ir/expressions.js';
import type { Relation, SortKey } from '../../../ir/relations.js';
import type { Table } from '../../../ir/table.js';
import { formatType } from '../../../ir/types.js';
import { expressionKey, hasSubquery } from '../../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../../ir/walk-relation.js';
import { readsOnly, substitute } from './columns.js';

/** Numbers relations so that two get the same number only if they compute the same columns in the same positions. */
export class Fingerprints {
  private readonly known = new Map<Relation, number | undefined>();
  private readonly numbers = new Map<string | Table, number>();

  /** Nothing for a relation that has a subquery or reads anything from outside itself. */
  of(relation: Relation): number | undefined {
    if (!this.known.has(relation)) this.known.set(relation, this.derive(relation));
    return this.known.get(relation);
  }

  private derive(relation: Relation): number | undefined {
    const inputs = inputsOf(relation).map((input) => this.of(input));
    const own = inputs.includes(undefined) ? undefined : this.describe(relation);
    if (own === undefined) return undefined;
    const expressions = expressionsOf(relation);
    const positions = new Map<number, Expression>();
    for (const input of expressions.some(({ kind }) => kind !== 'literal') ? inputsOf(relation) : []) {
      for (const { id, name, type } of input.columns)
        positions.set(id, { kind: 'column', id: positions.size, name, type });
    }
    if (expressions.some((expression) => hasSubquery(expression) || !readsOnly(expression, positions)))
      return undefined;
    const keys = expressions.map((expression) => expressionKey(substitute(expression, positions)));
    return this.number(JSON.stringify([relation.kind, own, inputs, keys]));
  }

  /** What tells the node from others of its kind, apart from its inputs and expressions. */
  private describe(relation: Relation): unknown {
    const directions = (keys: readonly SortKey[]): boolean[] => keys.flatMap((key) => [key.descending, key.nullsFirst]);
    switch (relation.kind) {
      case 'scan':
        return [this.number(relation.table), relation.fields, relation.columns.map(({ type }) => type.nullable)];
      case 'filter':
      case 'project':
      case 'unnest':
      case 'union':
        return null;
      case 'join':
        return [relation.type, relation.keys.map(({ nulls }) => nulls)];
      case 'aggregate':
        return relation.measures.map(({ call: { fn, args, options, type, distinct, sorts } }) => [
          [fn.id, args.length, options, formatType(type), distinct],
          directions(sorts),
        ]);
      case 'window':
        return [
          [relation.partitions.length, directions(relation.sorts)],
          relation.calls.map(({ call: { fn, args, options, type, distinct, frame } }) => [
            [typeof fn === 'string' ? fn : fn.id, args.length, options, formatType(type), distinct],
            [frame.unit, frame.lower.kind, frame.upper.kind],
          ]),
        ];
      case 'order_by':
        return directions(relation.keys);
      case 'select_k':
        return [relation.count, directions(relation.keys)];
      case 'fetch':
        return [relation.offset, relation.count];
      default:
        return undefined;
    }
  }

  private number(key: string | Table): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key)!;
  }
}
