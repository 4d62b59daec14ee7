import { escapeControls } from '../../ir/escape-controls.js';
import type { Call, Column, Expression, Subquery } from '../../ir/expressions.js';
import { formatType, withNullable } from '../../ir/types.js';
import { closureOf } from '../../kernels/higher-order.js';
import { formatValue } from './format-value.js';
import { OPERATORS } from './operators.js';

/** How to name the things that an expression refers to. */
export interface Labels {
  column(column: Pick<Column, 'id' | 'name'>): string;
  subquery(subquery: Subquery): string;
}

const PLAIN_LABELS: Labels = { column: ({ name }) => escapeControls(name), subquery: () => 'subquery' };

const LONGEST_LIST = 12;

/** The expression on one line, much like SQL. Long IN lists are cut short. Columns go by name by default. */
export function formatExpression(expression: Expression, labels: Labels = PLAIN_LABELS): string {
  const format = (child: Expression): string => formatExpression(child, labels);
  switch (expression.kind) {
    case 'column':
      return labels.column(expression);
    case 'literal':
      return formatValue(expression.value, expression.type);
    case 'parameter':
      return expression.name;
    case 'call':
      return formatCall(expression, labels);
    case 'and':
    case 'or':
      return expression.operands
        .map((operand) => (operand.kind === 'and' || operand.kind === 'or' ? `(${format(operand)})` : format(operand)))
        .join(` ${expression.kind} `);
    case 'if': {
      const branches = expression.branches.map(({ when, then }) => `when ${format(when)} then ${format(then)}`);
      return `case ${branches.join(' ')} else ${format(expression.otherwise)} end`;
    }
    case 'in': {
      const { input, values } = expression;
      const shown = values.slice(0, LONGEST_LIST).map((value) => formatValue(value, input.type));
      if (values.length > LONGEST_LIST) shown.push(`and ${values.length - LONGEST_LIST} more`);
      return `${formatOperand(input, labels)} in (${shown.join(', ')})`;
    }
    case 'try':
      return `try(${format(expression.input)})`;
    case 'scalar_subquery':
      return `scalar(${labels.subquery(expression)})`;
    case 'any_subquery':
      return `any(${labels.subquery(expression)}, ${format(expression.condition)})`;
  }
}

/** The expression as an operand of an infix operator: in brackets if it is infix itself. */
export function formatOperand(expression: Expression, labels: Labels): string {
  const text = formatExpression(expression, labels);
  const { kind } = expression;
  return kind === 'and' || kind === 'or' || kind === 'in' || (kind === 'call' && isInfix(expression))
    ? `(${text})`
    : text;
}

function formatCall(call: Call, labels: Labels): string {
  const { fn, args, type, options } = call;
  if (isInfix(call)) return args.map((arg) => formatOperand(arg, labels)).join(` ${OPERATORS.get(fn.name)} `);
  const parts = args.map((arg) => formatExpression(arg, labels));
  const closure = closureOf(call);
  if (closure) {
    const captures = parts.splice(parts.length - closure.captured.length);
    const column: Labels['column'] = ({ id, name }) =>
      captures[closure.captured.findIndex((own) => own.id === id)] ?? name;
    const body = formatExpression(closure.body, { ...labels, column });
    parts.push(`(${closure.parameters.map(({ name }) => name).join(', ')}) -> ${body}`);
  }
  if (fn.name === 'cast') return `cast(${parts[0]} as ${formatType(withNullable(type, false))})`;
  const settings = Object.entries(options).map(([name, value]) => escapeControls(`${name}: ${value}`));
  return `${fn.name}(${[...parts, ...settings].join(', ')})`;
}

function isInfix({ fn, args }: Call): boolean {
  return args.length === 2 && OPERATORS.has(fn.name);
}
