import type { Expression } from './expressions.js';
import {
  aggregate,
  type Assignment,
  join,
  type Measure,
  project,
  type Relation,
  type SortKey,
  union,
  unnest,
  window,
  withShared,
} from './relations.js';
import { mapShared } from './walk-shared.js';
import { expressionsOfCall, mapCall } from './windows.js';

type MapExpression = (expression: Expression) => Expression;

/** Direct inputs, from left to right; a `with` gives its definition, then its body. It does not enter subqueries. */
export function inputsOf(relation: Relation): readonly Relation[] {
  switch (relation.kind) {
    case 'scan':
    case 'values':
    case 'reuse':
      return [];
    case 'join':
      return [relation.left, relation.right];
    case 'union':
      return relation.inputs;
    case 'with':
      return [relation.definition, relation.body];
    default:
      return [relation.input];
  }
}

/** Replaces each direct input and derives the schema again. Returns the same object when nothing changes. */
export function mapInputs(relation: Relation, map: (input: Relation, index: number) => Relation): Relation {
  const before = inputsOf(relation);
  const after = mapShared(before, map);
  if (after === before) return relation;
  switch (relation.kind) {
    case 'scan':
    case 'values':
    case 'reuse':
      return relation;
    case 'join':
      return join(relation.type, after[0], after[1], relation);
    case 'union':
      return union(after, relation.columns);
    case 'with':
      return withShared(relation.id, after[0], after[1]);
    case 'unnest':
      return unnest(after[0], relation.list, relation.element);
    case 'window':
      return window(after[0], relation.partitions, relation.sorts, relation.calls);
    case 'project':
    case 'aggregate':
      return { ...relation, input: after[0] };
    default:
      return { ...relation, input: after[0], columns: after[0].columns };
  }
}

/** The expressions of this node alone. */
export function expressionsOf(relation: Relation): readonly Expression[] {
  const sorted = (keys: readonly SortKey[]): Expression[] => keys.map(({ expression }) => expression);
  switch (relation.kind) {
    case 'filter':
      return [relation.condition];
    case 'project':
      return relation.assignments.map(({ expression }) => expression);
    case 'unnest':
      return [relation.list];
    case 'join': {
      const all: Expression[] = [];
      for (const { left, right } of relation.keys) all.push(left, right);
      all.push(relation.condition);
      return all;
    }
    case 'aggregate': {
      const all = relation.keys.map(({ expression }) => expression);
      for (const { call } of relation.measures) all.push(call.filter, ...call.args, ...sorted(call.sorts));
      return all;
    }
    case 'window':
      return [
        ...relation.partitions,
        ...sorted(relation.sorts),
        ...relation.calls.flatMap(({ call }) => expressionsOfCall(call)),
      ];
    case 'order_by':
    case 'select_k':
      return sorted(relation.keys);
    default:
      return [];
  }
}

/** Replaces this node's own expressions, in the order of `expressionsOf`. Returns the same object when nothing changes. */
export function mapExpressions(relation: Relation, map: MapExpression): Relation {
  switch (relation.kind) {
    case 'filter': {
      const condition = map(relation.condition);
      return condition === relation.condition ? relation : { ...relation, condition };
    }
    case 'project': {
      const assignments = mapHolders(relation.assignments, map);
      return assignments === relation.assignments ? relation : project(relation.input, assignments);
    }
    case 'unnest': {
      const list = map(relation.list);
      return list === relation.list ? relation : { ...relation, list };
    }
    case 'join': {
      const keys = mapShared(relation.keys, (key) => {
        const [left, right] = [map(key.left), map(key.right)];
        return left === key.left && right === key.right ? key : { ...key, left, right };
      });
      const condition = map(relation.condition);
      return keys === relation.keys && condition === relation.condition ? relation : { ...relation, keys, condition };
    }
    case 'aggregate': {
      const keys = mapHolders(relation.keys, map);
      const measures = mapShared(relation.measures, (measure) => mapMeasure(measure, map));
      if (keys === relation.keys && measures === relation.measures) return relation;
      return aggregate(relation.input, keys, measures);
    }
    case 'window': {
      const partitions = mapShared(relation.partitions, (key) => map(key));
      const sorts = mapHolders(relation.sorts, map);
      const calls = mapShared(relation.calls, (held) => {
        const call = mapCall(held.call, map);
        return call === held.call ? held : { column: held.column, call };
      });
      const same = partitions === relation.partitions && sorts === relation.sorts && calls === relation.calls;
      return same ? relation : window(relation.input, partitions, sorts, calls);
    }
    case 'order_by':
    case 'select_k': {
      const keys = mapHolders(relation.keys, map);
      return keys === relation.keys ? relation : { ...relation, keys };
    }
    default:
      return relation;
  }
}

function mapMeasure(measure: Measure, map: MapExpression): Measure {
  const { call } = measure;
  const filter = map(call.filter);
  const args = mapShared(call.args, (argument) => map(argument));
  const sorts = mapHolders(call.sorts, map);
  if (filter === call.filter && args === call.args && sorts === call.sorts) return measure;
  return { column: measure.column, call: { ...call, filter, args, sorts } };
}

function mapHolders<T extends Assignment | SortKey>(holders: readonly T[], map: MapExpression): readonly T[] {
  return mapShared(holders, (holder) => {
    const expression = map(holder.expression);
    return expression === holder.expression ? holder : { ...holder, expression };
  });
}
