import { anySubquery, attempt, conditional, type Expression, inList, logical, signatureOf } from './expressions.js';
import { formatType, withNullable } from './types.js';
import { valueKey, type Value } from './values.js';
import { mapShared } from './walk-shared.js';

/** Direct subexpressions, in evaluation order. It does not enter a subquery's relation. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'column':
    case 'literal':
    case 'parameter':
    case 'scalar_subquery':
      return [];
    case 'call':
      return expression.args;
    case 'and':
    case 'or':
      return expression.operands;
    case 'if': {
      const children: Expression[] = [];
      for (const { when, then } of expression.branches) children.push(when, then);
      children.push(expression.otherwise);
      return children;
    }
    case 'in':
    case 'try':
      return [expression.input];
    case 'any_subquery':
      return [expression.condition];
  }
}

/** Replaces each direct subexpression. Returns the same object when nothing changes. */
export function mapChildren(expression: Expression, map: (child: Expression) => Expression): Expression {
  const before = childrenOf(expression);
  const after = mapShared(before, (child) => map(child));
  if (after === before) return expression;
  switch (expression.kind) {
    case 'call': {
      const gainsNull = after.some((child, i) => child.type.nullable && !before[i].type.nullable);
      return { ...expression, args: after, type: gainsNull ? withNullable(expression.type, true) : expression.type };
    }
    case 'and':
    case 'or':
      return logical(expression.kind, after);
    case 'if': {
      const branches = expression.branches.map((_, i) => ({ when: after[2 * i], then: after[2 * i + 1] }));
      return conditional(branches, after[after.length - 1]);
    }
    case 'in':
      return inList(after[0], expression.values);
    case 'try':
      return attempt(after[0]);
    case 'any_subquery':
      return anySubquery(expression.relation, after[0]);
    default:
      return expression;
  }
}

/** Adds the ids of the columns that a subquery-free expression reads. */
export function columnsRead(expression: Expression, ids = new Set<number>()): Set<number> {
  if (expression.kind === 'column') ids.add(expression.id);
  for (const child of childrenOf(expression)) columnsRead(child, ids);
  return ids;
}

export function hasSubquery(expression: Expression): boolean {
  return 'relation' in expression || childrenOf(expression).some(hasSubquery);
}

/** Whether evaluating it can raise an error. Every subquery is taken to. */
export function canFail(expression: Expression): boolean {
  if (expression.kind === 'try') return false;
  if (expression.kind === 'scalar_subquery' || expression.kind === 'any_subquery') return true;
  if (expression.kind === 'call' && expression.fn.canFail(signatureOf(expression))) return true;
  return childrenOf(expression).some(canFail);
}

const keys = new WeakMap<Expression, string>();
/** Tells subqueries apart. Keys are only compared for equality, so no result depends on the count. */
let subqueriesKeyed = 0;

/** A string that is the same for two expressions only if they always give the same value. */
export function expressionKey(expression: Expression): string {
  if (expression.kind === 'column' || expression.kind === 'parameter') return `#${expression.id}`;
  if (expression.kind === 'literal') return `${ownKey(expression)}()`;
  let key = keys.get(expression);
  if (key === undefined) {
    key = `${ownKey(expression)}(${childrenOf(expression).map(expressionKey).join()})`;
    keys.set(expression, key);
  }
  return key;
}

function ownKey(expression: Expression): string {
  const type = formatType(withNullable(expression.type, false));
  switch (expression.kind) {
    case 'literal':
      return `${type}:${exactKey(expression.value)}`;
    case 'call':
      return `${expression.fn.id}:${type}${JSON.stringify(expression.options)}`;
    case 'in':
      return `in${valueKey(expression.values)}`;
    case 'scalar_subquery':
    case 'any_subquery':
      return `subquery${++subqueriesKeyed}`;
    default:
      return expression.kind;
  }
}

/** Unlike `valueKey`, it tells -0 from 0. */
function exactKey(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(exactKey).join()}]`;
  return Object.is(value, -0) ? '-0' : valueKey(value);
}
