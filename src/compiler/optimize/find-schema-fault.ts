import type { Column, Expression } from '../../ir/expressions.js';
import type { Relation } from '../../ir/relations.js';
import { directlyComparable, sameType } from '../../ir/types.js';
import { childrenOf } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../ir/walk-relation.js';
import { idsOf } from './plan/columns.js';

type Scope = (id: number) => Column | undefined;

/** Describes the first place where a plan reads a column that is not there, or promises that a nullable one is not. */
export function findSchemaFault(root: Relation): string | undefined {
  const definitions = new Map<number, Set<number>>();

  const inRelation = (node: Relation, outer: Scope): string | undefined => {
    if (node.kind === 'with') definitions.set(node.id, idsOf(node.definition.columns));
    const inputs = inputsOf(node);
    const around = (input: Relation): Scope =>
      node.kind === 'join' && node.lateral && input === node.right ? widen(outer, [node.left]) : outer;
    const fault = first(inputs, (input) => inRelation(input, around(input))) ?? inShape(node, definitions);
    const expressions = expressionsOf(node);
    if (fault !== undefined || expressions.length === 0) return fault;
    const scope = widen(outer, inputs);
    return first(expressions, (expression) => inExpression(expression, scope));
  };

  const inExpression = (expression: Expression, scope: Scope): string | undefined => {
    if (expression.kind === 'column') {
      const column = scope(expression.id);
      if (!column) return `column ${expression.name} is not in scope`;
      return column.type.nullable && !expression.type.nullable ? `column ${column.name} may be null` : undefined;
    }
    if (!('relation' in expression)) return first(childrenOf(expression), (child) => inExpression(child, scope));
    const inner = widen(scope, [expression.relation]);
    return (
      inRelation(expression.relation, scope) ?? first(childrenOf(expression), (child) => inExpression(child, inner))
    );
  };

  return inRelation(root, () => undefined);
}

function inShape(node: Relation, definitions: ReadonlyMap<number, Set<number>>): string | undefined {
  switch (node.kind) {
    case 'union': {
      const fits = ({ columns }: Relation): boolean =>
        columns.length === node.columns.length && columns.every(({ type }, i) => sameType(type, node.columns[i].type));
      return node.inputs.every(fits) ? undefined : 'the inputs of a union differ';
    }
    case 'reuse':
      return node.sources.every((id) => definitions.get(node.id)?.has(id)) ? undefined : 'a shared column is missing';
    case 'join':
      return node.keys.every(({ left, right }) => directlyComparable(left.type, right.type))
        ? undefined
        : 'the sides of a join key differ in type';
    default:
      return undefined;
  }
}

function widen(outer: Scope, relations: readonly Relation[]): Scope {
  const columns = new Map<number, Column>();
  for (const relation of relations) for (const column of relation.columns) columns.set(column.id, column);
  return (id) => columns.get(id) ?? outer(id);
}

function first<T>(items: readonly T[], check: (item: T) => string | undefined): string | undefined {
  for (const item of items) {
    const fault = check(item);
    if (fault !== undefined) return fault;
  }
  return undefined;
}
