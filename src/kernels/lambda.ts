import type { ColumnIds } from '../ir/column-ids.js';
import { isValueError, MillraceError, placed } from '../ir/errors.js';
import { type Column, columnRef, type Expression, signatureOf } from '../ir/expressions.js';
import type { Limits } from '../ir/limits.js';
import type { Value } from '../ir/values.js';
import { childrenOf, expressionKey, hasSubquery, mapChildren } from '../ir/walk-expression.js';
import { ieeeOrder } from './scalar/comparison.js';

/** The body reads its parameters as columns, and may also read whatever is in scope around it. */
export interface Lambda {
  readonly parameters: readonly Column[];
  readonly body: Expression;
}

/** A lambda whose body reads nothing but its parameters and `captured`. */
export interface Closure extends Lambda {
  readonly captured: readonly Column[];
}

/** Takes the values of a closure's parameters, and then those of its captured columns. */
export type Body = (values: readonly Value[]) => Value;

/** Gives each leaf from outside the lambda a column of its own. `captures` are those leaves, in the same order. */
export function close(
  ids: ColumnIds,
  { parameters, body }: Lambda,
  place?: string,
): { closure: Closure; captures: Expression[] } {
  if (hasSubquery(body)) throw new MillraceError('unsupported', 'a subquery in a lambda is not supported', { place });
  const captured = new Map<string, Column>();
  const captures: Expression[] = [];
  const visit = (node: Expression): Expression => {
    if (childrenOf(node).length > 0 || node.kind === 'literal' || node.kind === 'call') return mapChildren(node, visit);
    if (node.kind === 'column' && parameters.some(({ id }) => id === node.id)) return node;
    const key = expressionKey(node);
    if (!captured.has(key)) {
      captured.set(key, ids.column(node.kind === 'column' ? node.name : node.kind, node.type));
      captures.push(node);
    }
    return columnRef(captured.get(key)!);
  };
  const closed = visit(body);
  return { closure: { parameters, body: closed, captured: [...captured.values()] }, captures };
}

/** The body as a function. It evaluates an operand only where the guards before it let it. */
export function implementBody({ parameters, captured, body }: Closure, limits?: Limits): Body {
  const ids = [...parameters, ...captured].map(({ id }) => id);
  const implement = (node: Expression): Body => {
    switch (node.kind) {
      case 'column': {
        const position = ids.indexOf(node.id);
        return (values) => values[position];
      }
      case 'literal':
        return () => node.value;
      case 'call': {
        const apply = node.fn.implement(signatureOf(node), limits);
        const operands = node.args.map(implement);
        return (values) => {
          const args = operands.map((operand) => operand(values));
          try {
            return !node.fn.acceptsNull && args.includes(null) ? null : apply(args);
          } catch (error) {
            throw placed(error, node.place);
          }
        };
      }
      case 'and':
      case 'or': {
        const operands = node.operands.map(implement);
        return (values) => kleene(node.kind, operands, (operand) => operand(values));
      }
      case 'if': {
        const branches = node.branches.map(({ when, then }) => ({ when: implement(when), then: implement(then) }));
        const otherwise = implement(node.otherwise);
        return (values) => (branches.find(({ when }) => when(values) === true)?.then ?? otherwise)(values);
      }
      case 'in': {
        const input = implement(node.input);
        return (values) => {
          const x = input(values);
          return kleene('or', node.values, (y) => (x === null || y === null ? null : ieeeOrder(x, y) === 0));
        };
      }
      case 'try':
        return nullOnFailure(implement(node.input));
      default:
        throw new TypeError(`a closure holds a ${node.kind}`);
    }
  };
  return implement(body);
}

/** Three-valued AND or OR. It stops at the first item that decides. */
export function kleene<T>(kind: 'and' | 'or', items: readonly T[], truthOf: (item: T) => Value): Value {
  const decisive = kind === 'or';
  let result: Value = !decisive;
  for (const item of items) {
    const truth = truthOf(item);
    if (truth === decisive) return decisive;
    if (truth === null) result = null;
  }
  return result;
}

function nullOnFailure(body: Body): Body {
  return (values) => {
    try {
      return body(values);
    } catch (error) {
      if (isValueError(error)) return null;
      throw error;
    }
  };
}
