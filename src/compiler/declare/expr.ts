import { MillraceError } from '../../ir/errors.js';
import { endsStep } from '../../ir/list-steps.js';
import { atOnce, type Steps } from '../../ir/steps.js';
import { simpleType } from '../../ir/types.js';
import { formatValue } from '../explain/format-value.js';
import { OPERATORS } from '../explain/operators.js';

/** A JavaScript value that stands for a constant. It takes a type that suits the operand beside it. */
export type LiteralValue = number | bigint | string | boolean | null | Date | Uint8Array;

/** An expression or a constant. A string here is text, not the name of a column. */
export type Operand = Expr | LiteralValue;

/** A column by name or by position from 0, or an expression over the columns. */
export type Selector = string | number | Expr;

/** A function's options and enum arguments, such as `{ overflow: 'saturate' }`. */
export type CallOptions = Readonly<Record<string, string>>;

export type NullPlacement = 'at_start' | 'at_end';

export interface SortKeyOptions {
  readonly target: Selector;
  /** Default: `ascending`. */
  readonly order?: 'ascending' | 'descending';
  /** Default: the node's, else `at_end`. */
  readonly nullPlacement?: NullPlacement;
}

export type ExprNode =
  | { readonly kind: 'field'; readonly reference: string | number }
  | { readonly kind: 'literal'; readonly value: LiteralValue; readonly type?: string }
  | { readonly kind: 'parameter'; readonly reference: number; readonly type: string }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expr[]; readonly options: CallOptions }
  | { readonly kind: 'cast'; readonly input: Expr; readonly type: string; readonly orNull: boolean }
  | { readonly kind: 'get'; readonly input: Expr; readonly key: Expr }
  | { readonly kind: 'in'; readonly input: Expr; readonly values: readonly Expr[] };

/** A column of the input, by name or by position from 0. */
export function field(nameOrPosition: string | number): Expr {
  return new Expr({ kind: 'field', reference: nameOrPosition });
}

/** A constant. `type` is text such as `i16`, `date` or `decimal<15,2>`; without it the type follows the context. */
export function literal(value: LiteralValue, type?: string): Expr {
  return new Expr({ kind: 'literal', value, type });
}

/**
 * A value that is given when the query runs, under this reference number in `parameters`. `type` is text such as `i64`,
 * `i64?` or `decimal<15,2>`.
 */
export function parameter(reference: number, type: string): Expr {
  return new Expr({ kind: 'parameter', reference, type });
}

/** A call of a built-in or user-defined scalar function. */
export function call(name: string, ...args: readonly Operand[]): Expr {
  return new Expr({ kind: 'call', name, args: args.map(exprOf), options: {} });
}

/** `then` where the condition is true, and `otherwise` where it is false or null. Only the chosen one is evaluated. */
export function when(condition: Operand, then: Operand, otherwise: Operand = null): Expr {
  return call('case_when', condition, then, otherwise);
}

/** An immutable expression. Its names and types are resolved when the plan that holds it is validated. */
export class Expr {
  /** Use `field`, `literal`, `parameter` or `call`. */
  constructor(readonly node: ExprNode) {}

  eq(other: Operand): Expr {
    return call('equal', this, other);
  }

  ne(other: Operand): Expr {
    return call('not_equal', this, other);
  }

  lt(other: Operand): Expr {
    return call('lt', this, other);
  }

  le(other: Operand): Expr {
    return call('lte', this, other);
  }

  gt(other: Operand): Expr {
    return call('gt', this, other);
  }

  ge(other: Operand): Expr {
    return call('gte', this, other);
  }

  /** Equality in which null equals null and NaN equals NaN. */
  isNotDistinctFrom(other: Operand): Expr {
    return call('is_not_distinct_from', this, other);
  }

  and(...others: readonly Operand[]): Expr {
    return call('and', this, ...others);
  }

  or(...others: readonly Operand[]): Expr {
    return call('or', this, ...others);
  }

  not(): Expr {
    return call('not', this);
  }

  add(other: Operand): Expr {
    return call('add', this, other);
  }

  sub(other: Operand): Expr {
    return call('subtract', this, other);
  }

  mul(other: Operand): Expr {
    return call('multiply', this, other);
  }

  /** Division of two integers truncates. */
  div(other: Operand): Expr {
    return call('divide', this, other);
  }

  mod(other: Operand): Expr {
    return call('modulus', this, other);
  }

  neg(): Expr {
    return call('negate', this);
  }

  isNull(): Expr {
    return call('is_null', this);
  }

  isNotNull(): Expr {
    return call('is_not_null', this);
  }

  /** The first of this and the others that is not null. */
  coalesce(...others: readonly Operand[]): Expr {
    return call('coalesce', this, ...others);
  }

  /** SQL's IN: null, not false, where nothing matches and a null takes part. */
  isIn(values: readonly Operand[] | ReadonlySet<Operand>): Expr {
    if (!Array.isArray(values) && !(values instanceof Set)) throw misuse('isIn takes an array or a Set');
    return new Expr({ kind: 'in', input: this, values: Array.from<Operand, Expr>(values, exprOf) });
  }

  /** Includes both ends. */
  between(low: Operand, high: Operand): Expr {
    return call('between', this, low, high);
  }

  /** SQL's LIKE: `%` is any text and `_` any one character. */
  like(pattern: Operand): Expr {
    return call('like', this, pattern);
  }

  /**
   * A struct's field by name or position, a list's element by offset from 0 (negative from the end), or a map's value
   * by key. An offset or a key that is not there gives null.
   */
  get(key: Operand): Expr {
    return new Expr({ kind: 'get', input: this, key: exprOf(key) });
  }

  /** Converts to a type such as `fp64` or `decimal<15,2>`. A value that does not convert is an error. */
  cast(type: string): Expr {
    return new Expr({ kind: 'cast', input: this, type, orNull: false });
  }

  /** As `cast`, but a value that does not convert becomes null. */
  tryCast(type: string): Expr {
    return new Expr({ kind: 'cast', input: this, type, orNull: true });
  }

  /** Calls a function with this as its first argument. */
  call(name: string, ...rest: readonly Operand[]): Expr {
    return call(name, this, ...rest);
  }

  /** This call with options, as in `a.div(b).withOptions({ onDivisionByZero: 'null' })`. */
  withOptions(options: CallOptions): Expr {
    if (this.node.kind !== 'call') throw misuse(`only a call takes options, and ${this} is none`);
    return new Expr({ ...this.node, options: { ...this.node.options, ...options } });
  }

  asc(nullPlacement?: NullPlacement): SortKeyOptions {
    return { target: this, order: 'ascending', nullPlacement };
  }

  desc(nullPlacement?: NullPlacement): SortKeyOptions {
    return { target: this, order: 'descending', nullPlacement };
  }

  /** One line, much like SQL. It names a projected column that has no other name. */
  toString(): string {
    return atOnce(textSteps(this));
  }
}

function exprOf(operand: Operand): Expr {
  return operand instanceof Expr ? operand : literal(operand);
}

function misuse(reason: string): MillraceError {
  return new MillraceError('invalid_plan', reason);
}

/** The expression's `toString`. It keeps its own stack, since a chain of ORs may be longer than the call stack. */
export function* textSteps(expr: Expr): Steps<string> {
  let text = '';
  const open = [piecesOf(expr.node)];
  for (let i = 0; open.length > 0; i++) {
    const { done, value } = open.at(-1)!.next();
    if (done) open.pop();
    else if (value instanceof Expr) open.push(piecesOf(value.node));
    else text += value;
    if (endsStep(i)) yield;
  }
  return text;
}

type Pieces = Generator<string | Expr, void>;

function* piecesOf(node: ExprNode): Pieces {
  switch (node.kind) {
    case 'field':
      return yield typeof node.reference === 'number' ? `$${node.reference}` : String(node.reference);
    case 'literal':
      return yield literalText(node.value);
    case 'parameter':
      return yield `?${node.reference}`;
    case 'cast':
      return yield* [node.orNull ? 'try_cast(' : 'cast(', node.input, ` as ${node.type})`];
    case 'get':
      return yield* [...asOperand(node.input), '[', node.key, ']'];
    case 'in':
      yield* [...asOperand(node.input), ' in ('];
      yield* separated(node.values, ', ');
      return yield ')';
    case 'call': {
      const operator = operatorOf(node);
      if (operator) return yield* separated(node.args, ` ${operator} `, asOperand);
      const options = Object.entries(node.options).map(([name, value]) => `${name}: ${value}`);
      yield `${node.name}(`;
      yield* separated([...node.args, ...options], ', ');
      return yield ')';
    }
  }
}

function* separated<T extends string | Expr>(
  items: readonly T[],
  separator: string,
  pieces: (item: T) => (string | Expr)[] = (item) => [item],
): Pieces {
  for (const [i, item] of items.entries()) {
    if (i > 0) yield separator;
    yield* pieces(item);
  }
}

function literalText(value: LiteralValue): string {
  if (value instanceof Date) return value.toJSON() ?? String(value);
  const quoted = typeof value === 'string' || value instanceof Uint8Array;
  return quoted ? formatValue(value, simpleType('string')) : String(value);
}

function asOperand(expr: Expr): (string | Expr)[] {
  return expr.node.kind === 'in' || operatorOf(expr.node) ? ['(', expr, ')'] : [expr];
}

function operatorOf(node: ExprNode): string | undefined {
  if (node.kind !== 'call' || node.args.length < 2 || Object.keys(node.options).length > 0) return undefined;
  return node.name === 'and' || node.name === 'or' ? node.name : OPERATORS.get(node.name);
}
