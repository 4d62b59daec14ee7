import type { Column, Expression } from '../../ir/expressions.js';
import { aggregate, type Assignment, join, project, type Relation, window } from '../../ir/relations.js';
import { atOnce } from '../../ir/steps.js';
import { type DataType, formatType, sameType, simpleType } from '../../ir/types.js';
import { childrenOf } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../ir/walk-relation.js';
import { findSchemaFault } from './find-schema-fault.js';
import { sameIds } from './plan/columns.js';
import { forEachRelation, holdsSubqueries } from './plan/subqueries.js';

const CONDITION = simpleType('bool', true);

/** Describes the first way in which a rule's result is no well-typed plan with the columns of the one before it. */
export function findRewriteFault(before: Relation, after: Relation, allowsSubqueries: boolean): string | undefined {
  if (!Array.isArray(after?.columns)) return 'its result is not a relation';
  if (!sameIds(after.columns, before.columns)) return 'its output columns changed';
  if (!allowsSubqueries && holdsSubqueries(after)) return 'it added a subquery, which only the stage "checked" may';
  const retyped = after.columns.map(({ name, type }, i) => mismatch(`column ${name}`, type, before.columns[i].type));
  // A rule is not blamed for what it was given.
  const given = new Set(typeFaults(before));
  return (
    atOnce(findSchemaFault(after)) ?? [...retyped, ...typeFaults(after)].find((fault) => fault && !given.has(fault))
  );
}

function typeFaults(root: Relation): (string | undefined)[] {
  const nodes: Relation[] = [];
  forEachRelation(root, (node) => nodes.push(node));
  const types = new Map(nodes.flatMap(({ columns }) => columns.map(({ id, type }) => [id, type] as const)));
  return nodes.flatMap((node) => [
    ...inNode(node),
    ...expressionsOf(node).flatMap((each) => inExpression(each, types)),
  ]);
}

function inNode(node: Relation): (string | undefined)[] {
  const isDistinct = new Set(node.columns.map(({ id }) => id)).size === node.columns.length;
  const conditions = node.kind === 'filter' || node.kind === 'join' ? [node.condition] : [];
  const assignments = node.kind === 'project' ? node.assignments : node.kind === 'aggregate' ? node.keys : [];
  return [
    sameIds(node.columns, derivedColumns(node)) ? undefined : `a ${node.kind} lists other columns than it gives`,
    isDistinct ? undefined : `a ${node.kind} gives a column twice`,
    ...conditions.map(({ type }) => mismatch(`the condition of a ${node.kind}`, type, CONDITION)),
    ...assignments.map(inAssignment),
  ];
}

function derivedColumns(node: Relation): readonly Column[] {
  switch (node.kind) {
    case 'scan':
    case 'values':
    case 'union':
    case 'reuse':
      return node.columns;
    case 'project':
      return project(node.input, node.assignments).columns;
    case 'unnest':
      return [...node.input.columns, node.element];
    case 'join':
      return join(node.type, node.left, node.right, node).columns;
    case 'aggregate':
      return aggregate(node.input, node.keys, node.measures).columns;
    case 'window':
      return window(node.input, node.partitions, node.sorts, node.calls).columns;
    default:
      return inputsOf(node).at(-1)!.columns;
  }
}

function inAssignment({ column, expression }: Assignment): string | undefined {
  if (expression.type.nullable && !column.type.nullable) return `column ${column.name} may be null`;
  return mismatch(`the value of ${column.name}`, expression.type, column.type);
}

function inExpression(node: Expression, types: ReadonlyMap<number, DataType>): (string | undefined)[] {
  const own =
    node.kind === 'column'
      ? [mismatch(`a reference to ${node.name}`, node.type, types.get(node.id) ?? node.type)]
      : node.kind === 'and' || node.kind === 'or'
        ? node.operands.map(({ type }) => mismatch(`an operand of ${node.kind}`, type, CONDITION))
        : node.kind === 'if'
          ? node.branches.flatMap(({ when, then }) => [
              mismatch('the condition of an if', when.type, CONDITION),
              mismatch('a branch of an if', then.type, node.type),
            ])
          : [];
  return [...own, ...childrenOf(node).flatMap((child) => inExpression(child, types))];
}

function mismatch(what: string, found: DataType, expected: DataType): string | undefined {
  return sameType(found, expected) ? undefined : `${what} is ${formatType(found)}, not ${formatType(expected)}`;
}
