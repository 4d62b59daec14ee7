import type { Column, Expression, Subquery } from '../../ir/expressions.js';
import { forEachSteps } from '../../ir/list-steps.js';
import type { Relation } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import { directlyComparable, sameType } from '../../ir/types.js';
import { childrenOf } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../ir/walk-relation.js';
import { idsOf } from './plan/columns.js';
import { type Rewriting, stepsOf } from './plan/rewriting.js';
import { visitExpressions } from './plan/walk-steps.js';

type Scope = (id: number) => Column | undefined;

/** Describes the first place where a plan reads a column that is not there, or promises that a nullable one is not. */
export function* findSchemaFault(root: Relation): Steps<string | undefined> {
  const search = new FaultSearch();
  yield* stepsOf(search.inRelation(root, () => undefined));
  return search.fault;
}

class FaultSearch {
  fault: string | undefined;
  private readonly definitions = new Map<number, Set<number>>();

  *inRelation(node: Relation, outer: Scope): Rewriting {
    if (node.kind === 'with') this.definitions.set(node.id, idsOf(node.definition.columns));
    const inputs = inputsOf(node);
    for (const input of inputs) {
      const isLateral = node.kind === 'join' && node.lateral && input === node.right;
      yield this.inRelation(input, isLateral ? yield* widen(outer, [node.left]) : outer);
    }
    this.fault ??= inShape(node, this.definitions);
    const expressions = expressionsOf(node);
    if (this.fault === undefined && expressions.length > 0)
      yield* this.inExpressions(expressions, yield* widen(outer, inputs));
    return node;
  }

  private *inExpressions(expressions: readonly Expression[], scope: Scope): Rewriting<void> {
    const subqueries: Subquery[] = [];
    yield* visitExpressions(expressions, (each) => {
      if (each.kind === 'column') this.fault ??= inReference(each, scope(each.id));
      if (each.kind !== 'scalar_subquery' && each.kind !== 'any_subquery') return true;
      subqueries.push(each);
      return false;
    });
    for (const subquery of subqueries) {
      yield this.inRelation(subquery.relation, scope);
      yield* this.inExpressions(childrenOf(subquery), yield* widen(scope, [subquery.relation]));
    }
  }
}

function inReference(reference: Column, column: Column | undefined): string | undefined {
  if (!column) return `column ${reference.name} is not in scope`;
  return column.type.nullable && !reference.type.nullable ? `column ${column.name} may be null` : undefined;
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

function* widen(outer: Scope, relations: readonly Relation[]): Steps<Scope> {
  const columns = new Map<number, Column>();
  for (const relation of relations) yield* forEachSteps(relation.columns, (column) => columns.set(column.id, column));
  return (id) => columns.get(id) ?? outer(id);
}
