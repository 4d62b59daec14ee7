import type { ColumnIds } from '../../ir/column-ids.js';
import { type Column, columnRef, type Expression } from '../../ir/expressions.js';
import { expressionKey, hasSubquery } from '../../ir/walk-expression.js';
import { isConstant } from '../optimize/plan/columns.js';

/** A projection beneath an aggregate that computes its keys and arguments, since Acero takes only columns there. */
export class Operands {
  readonly columns: Column[];
  readonly expressions: Expression[];
  private readonly computed = new Map<string, Expression>();

  constructor(
    private readonly ids: ColumnIds,
    input: readonly Column[],
  ) {
    this.columns = [...input];
    this.expressions = input.map(columnRef);
  }

  /** Beside other arguments a constant stays, since a separator or a quantile must be one. */
  plainArguments(args: readonly Expression[]): Expression[] {
    return args.map((arg) => (args.length > 1 && isConstant(arg) ? arg : this.plain(arg)));
  }

  /** A column with the expression's value. */
  plain(expression: Expression): Expression {
    if (expression.kind === 'column' || hasSubquery(expression)) return expression;
    const key = expressionKey(expression);
    if (!this.computed.has(key)) {
      const column = this.ids.column('operand', expression.type);
      this.columns.push(column);
      this.expressions.push(expression);
      this.computed.set(key, columnRef(column));
    }
    return this.computed.get(key)!;
  }
}
