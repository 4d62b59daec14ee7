import type { ColumnIds } from '../ir/column-ids.js';
import { MillraceError } from '../ir/errors.js';
import type { Call, Expression } from '../ir/expressions.js';
import { type DataType, formatType, type ListType, simpleType } from '../ir/types.js';
import type { Value } from '../ir/values.js';
import { canFail, childrenOf, hasSubquery, mapChildren } from '../ir/walk-expression.js';
import type { HigherOrderFunction } from './higher-order.js';
import { type Body, close, implementBody, kleene, type Lambda } from './lambda.js';

interface ListFunction {
  readonly takesPredicate: boolean;
  returns(list: ListType, body: DataType): DataType;
  apply(elements: readonly Value[], lambda: (element: Value) => Value): Value;
}

const LIST_FUNCTIONS: Readonly<Record<string, ListFunction>> = {
  transform: {
    takesPredicate: false,
    returns: (list, element) => ({ ...list, element }),
    apply: (elements, lambda) => elements.map(lambda),
  },
  filter: { takesPredicate: true, returns: (list) => list, apply: (elements, lambda) => elements.filter(lambda) },
  any_match: quantifier('or'),
  all_match: quantifier('and'),
};

/** Calls one of `HIGHER_ORDER_NAMES` on a list. The lambda's one parameter has the type of the elements. */
export function higherOrderCall(
  ids: ColumnIds,
  name: string,
  list: Expression,
  lambda: Lambda,
  place?: string,
): Expression {
  const { takesPredicate, returns, apply } = LIST_FUNCTIONS[name];
  const { type } = lambda.body;
  if (takesPredicate && type.kind !== 'bool') {
    const details = { found: formatType(type), expected: 'bool', place };
    throw new MillraceError('invalid_plan', `the lambda of ${name} gives the wrong type`, details);
  }
  const result = returns(list.type as ListType, type);
  return callWith(ids, name, lambda, [list], result, place, (body) => ([elements, ...captured]) => {
    return elements === null ? null : apply(elements as readonly Value[], (element) => body([element, ...captured]));
  });
}

/** Calls a lambda on arguments of its parameters' types. Each argument is evaluated once, before the body. */
export function invoke(ids: ColumnIds, lambda: Lambda, args: readonly Expression[], place?: string): Expression {
  return inlined(lambda, args) ?? callWith(ids, 'invoke', lambda, args, lambda.body.type, place, (body) => body);
}

function quantifier(kind: 'and' | 'or'): ListFunction {
  return {
    takesPredicate: true,
    returns: () => simpleType('bool', true),
    apply: (elements, lambda) => kleene(kind, elements, lambda),
  };
}

function callWith(
  ids: ColumnIds,
  name: string,
  lambda: Lambda,
  args: readonly Expression[],
  type: DataType,
  place: string | undefined,
  around: (body: Body) => Body,
): Call {
  const { closure, captures } = close(ids, lambda, place);
  const fails = canFail(closure.body);
  const fn: HigherOrderFunction = {
    name,
    id: `${name}:lambda${ids.next()}`,
    closure,
    acceptsNull: true,
    canFail: () => fails,
    implement: (_, limits) => around(implementBody(closure, limits)),
  };
  return { kind: 'call', fn, args: [...args, ...captures], options: {}, type, place };
}

/** The body with the arguments in it, which can be fused. Undefined where that would lose a failure or repeat work. */
function inlined({ parameters, body }: Lambda, args: readonly Expression[]): Expression | undefined {
  if (hasSubquery(body) || args.some(canFail)) return undefined;
  const used = new Set<number>();
  let repeats = false;
  const visit = (node: Expression): Expression => {
    const position = node.kind === 'column' ? parameters.findIndex(({ id }) => id === node.id) : -1;
    if (position < 0) return mapChildren(node, visit);
    repeats ||= used.has(position) && childrenOf(args[position]).length > 0;
    used.add(position);
    return args[position];
  };
  const result = visit(body);
  return repeats ? undefined : result;
}
