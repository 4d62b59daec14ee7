import { looseIds, newColumn } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import { columnRef, type Expression } from '../../ir/expressions.js';
import { filter } from '../../ir/relations.js';
import { type Field, formatType, sameType } from '../../ir/types.js';
import { commonType } from '../../kernels/coerce.js';
import { formatExpression } from '../explain/format-expression.js';
import { unionAll } from '../lower/unions.js';
import type { AggregateSpec } from './aggregate-specs.js';
import { bindCondition, bindSelector } from './bind-expr.js';
import {
  aBoolean,
  anExpr,
  anObject,
  arrayOf,
  aSelector,
  aString,
  type Check,
  checkOptions,
  optional,
} from './check-options.js';
import type { Selector } from './expr.js';
import { lowerAggregates } from './lower-aggregates.js';
import { type Named, type NodeResult, type NodeScope, selectNamed } from './node-binder.js';
import type { AggregateNodeOptions, FilterOptions, ProjectOptions } from './node-options.js';

export function bindFilter({ options, inputs: [input], functions, place }: NodeScope): NodeResult {
  const { filterExpression } = checkOptions<FilterOptions>(options, { filterExpression: anExpr }, place);
  const condition = bindCondition(filterExpression, input.columns, functions, place);
  return { relation: filter(input, condition), description: formatExpression(condition) };
}

export function bindProject(scope: NodeScope): NodeResult {
  const { options, inputs, place } = scope;
  const checks = {
    expressions: arrayOf(aSelector),
    names: optional(arrayOf(optional(aString))),
    keepInput: optional(aBoolean),
  };
  const { expressions, names = [], keepInput } = checkOptions<ProjectOptions>(options, checks, place);
  if (names.length > expressions.length) {
    const details = { found: `${names.length}`, expected: `at most ${expressions.length}`, place };
    throw new MillraceError('invalid_plan', 'more names than expressions', details);
  }
  const given = expressions.map((selector, i) => bindNamed(selector, names[i], scope, `${place}, expressions[${i}]`));
  const kept = keepInput
    ? inputs[0].columns.map((column) => ({ name: column.name, expression: columnRef(column) }))
    : [];
  const outputs = new Set([...kept.map((old) => given.find(({ name }) => name === old.name) ?? old), ...given]);
  return { relation: selectNamed(inputs[0], [...outputs]), description: [...outputs].map(describeNamed).join(', ') };
}

export function bindAggregate(scope: NodeScope): NodeResult {
  const { options, inputs, functions, place } = scope;
  const [input] = inputs;
  // lowerAggregates checks what is in each one.
  const aSpec = anObject as Check<unknown> as Check<AggregateSpec>;
  const checks = { aggregates: arrayOf(aSpec), keys: optional(arrayOf(aSelector)) };
  const { aggregates, keys = [] } = checkOptions<AggregateNodeOptions>(options, checks, place);
  if (aggregates.length + keys.length === 0) {
    throw new MillraceError('invalid_plan', 'an aggregate node needs a key or an aggregate', { place });
  }
  const groups = keys.map((key, i) => bindNamed(key, undefined, scope, `${place}, keys[${i}]`));
  const assignments = groups.map(({ name, expression }) => ({ column: newColumn(name, expression.type), expression }));
  const bindTarget = (target: Selector, at: string): Expression => bindSelector(target, input.columns, functions, at);
  const relation = lowerAggregates(input, assignments, aggregates, bindTarget, functions, place);
  const measures = aggregates.map((spec) =>
    spec.call === undefined ? `${spec.function}(${spec.target ?? ''})` : `${spec.call}(${spec.args?.join(', ') ?? ''})`,
  );
  const by = groups.length === 0 ? '' : ` by ${groups.map(({ name }) => name).join(', ')}`;
  return { relation, description: `${measures.join(', ')}${by}`.trim() };
}

export function bindUnion({ options, inputs, place }: NodeScope): NodeResult {
  checkOptions(options, {}, place);
  const [{ columns: first }] = inputs;
  for (const [i, { columns }] of inputs.entries()) {
    const at = `${place}, input ${i}`;
    if (columns.length !== first.length) throw unlike(columns, first, at);
    const odd = columns.findIndex(({ name, type }, k) => name !== first[k].name || !sameType(type, first[k].type));
    if (odd >= 0) throw unlike([columns[odd]], [first[odd]], `${at}, column ${odd}`);
  }
  const fields = first.map(({ name }, k) => ({
    name,
    type: commonType(inputs.map(({ columns }) => columns[k].type))!,
  }));
  return { relation: unionAll(looseIds, inputs, fields, place), description: '' };
}

function unlike(found: readonly Field[], expected: readonly Field[], place: string): MillraceError {
  const list = (fields: readonly Field[]): string =>
    `(${fields.map(({ name, type }) => `${name}: ${formatType(type)}`).join(', ')})`;
  const details = { found: list(found), expected: list(expected), place };
  return new MillraceError('invalid_plan', 'the inputs of a union differ in schema', details);
}

function bindNamed(
  selector: Selector,
  name: string | undefined,
  { inputs, functions }: NodeScope,
  place: string,
): Named {
  const expression = bindSelector(selector, inputs[0].columns, functions, place);
  const isField = typeof selector !== 'object' || selector.node.kind === 'field';
  return { name: name ?? (isField && expression.kind === 'column' ? expression.name : String(selector)), expression };
}

function describeNamed({ name, expression }: Named): string {
  const text = formatExpression(expression);
  return text === name ? text : `${text} as ${JSON.stringify(name)}`;
}
