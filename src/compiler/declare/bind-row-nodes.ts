import { MillraceError } from '../../ir/errors.js';
import { columnRef, type ColumnRef } from '../../ir/expressions.js';
import { forEachSteps, mapSteps } from '../../ir/list-steps.js';
import { filter, passThrough, project, type Relation, unnest } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import { type Field, formatType, sameType } from '../../ir/types.js';
import { commonType } from '../../kernels/coerce.js';
import { formatExpression } from '../explain/format-expression.js';
import { unionSteps } from '../lower/unions.js';
import type { AggregateSpec } from './aggregate-specs.js';
import { bindPredicate, bindSelector } from './bind-expr.js';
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
import { type Selector, textSteps } from './expr.js';
import { findColumn } from './find-column.js';
import { lowerAggregates } from './lower-aggregates.js';
import { type Named, type NodeResult, type NodeScope, selectNamed } from './node-binder.js';
import type { AggregateNodeOptions, FilterOptions, ProjectOptions, UnnestOptions } from './node-options.js';

export function* bindFilter({ options, inputs: [input], binding, place }: NodeScope): Steps<NodeResult> {
  const { filterExpression } = checkOptions<FilterOptions>(options, { filterExpression: anExpr }, place);
  const condition = yield* bindPredicate(filterExpression, input.columns, binding, place);
  return { relation: filter(input, condition), describe: () => formatExpression(condition) };
}

export function* bindProject(scope: NodeScope): Steps<NodeResult> {
  const { options, inputs, binding, place } = scope;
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
  const given = yield* bindNamed(expressions, names, scope, `${place}, expressions`);
  const outputs = keepInput ? yield* besideInput(inputs[0], given) : given;
  const relation = yield* selectNamed(binding.ids, inputs[0], outputs);
  return { relation, describe: () => outputs.map(describeNamed).join(', ') };
}

/** The first expression of each name replaces the input's columns of that name. The others come last. */
function* besideInput({ columns }: Relation, given: readonly Named[]): Steps<Named[]> {
  const firsts = new Map<string, Named>();
  yield* forEachSteps(given, (each) => firsts.has(each.name) || firsts.set(each.name, each));
  const outputs = new Set<Named>();
  yield* forEachSteps(columns, (column) =>
    outputs.add(firsts.get(column.name) ?? { name: column.name, expression: columnRef(column) }),
  );
  yield* forEachSteps(given, (each) => outputs.add(each));
  return [...outputs];
}

export function* bindUnnest({ options, inputs: [input], binding, place }: NodeScope): Steps<NodeResult> {
  const given = checkOptions<UnnestOptions>(options, { column: aSelector as Check<string | number> }, place);
  const list = findColumn(given.column, input.columns, `${place}, column`);
  if (list.type.kind !== 'list') {
    const details = { found: formatType(list.type), expected: 'a list', place: `${place}, column` };
    throw new MillraceError('invalid_plan', 'the column to unnest has the wrong type', details);
  }
  const element = binding.ids.column(list.name, list.type.element);
  const outputs = yield* mapSteps(input.columns, (column) => passThrough(column === list ? element : column));
  const relation = project(unnest(input, columnRef(list), element), outputs);
  return { relation, describe: () => formatExpression(columnRef(list)) };
}

export function* bindAggregate(scope: NodeScope): Steps<NodeResult> {
  const { options, inputs, binding, place } = scope;
  // lowerAggregates checks what is in each one.
  const aSpec = anObject as Check<unknown> as Check<AggregateSpec>;
  const checks = { aggregates: arrayOf(aSpec), keys: optional(arrayOf(aSelector)) };
  const { aggregates, keys = [] } = checkOptions<AggregateNodeOptions>(options, checks, place);
  if (aggregates.length + keys.length === 0) {
    throw new MillraceError('invalid_plan', 'an aggregate node needs a key or an aggregate', { place });
  }
  const groups = yield* bindNamed(keys, [], scope, `${place}, keys`);
  const assignments = yield* mapSteps(groups, ({ name, expression }) => ({
    column: binding.ids.column(name, expression.type),
    expression,
  }));
  const relation = yield* lowerAggregates(inputs[0], assignments, aggregates, binding, place);
  return { relation, describe: () => describeAggregate(aggregates, groups) };
}

function describeAggregate(aggregates: readonly AggregateSpec[], groups: readonly Named[]): string {
  const measures = aggregates.map((spec) =>
    spec.call === undefined ? `${spec.function}(${spec.target ?? ''})` : `${spec.call}(${spec.args?.join(', ') ?? ''})`,
  );
  const by = groups.length === 0 ? '' : ` by ${groups.map(({ name }) => name).join(', ')}`;
  return `${measures.join(', ')}${by}`.trim();
}

export function* bindUnion({ options, inputs, binding, place }: NodeScope): Steps<NodeResult> {
  checkOptions(options, {}, place);
  const [{ columns: first }] = inputs;
  for (const [i, { columns }] of inputs.entries()) {
    const at = `${place}, input ${i}`;
    if (columns.length !== first.length) throw unlike(columns, first, at);
    const odd = columns.findIndex(({ name, type }, k) => name !== first[k].name || !sameType(type, first[k].type));
    if (odd >= 0) throw unlike([columns[odd]], [first[odd]], `${at}, column ${odd}`);
    yield;
  }
  const fields = yield* mapSteps(first, ({ name }, k) => ({
    name,
    type: commonType(inputs.map(({ columns }) => columns[k].type))!,
  }));
  return { relation: yield* unionSteps(binding.ids, inputs, fields, place), describe: () => '' };
}

function unlike(found: readonly Field[], expected: readonly Field[], place: string): MillraceError {
  const list = (fields: readonly Field[]): string =>
    `(${fields.map(({ name, type }) => `${name}: ${formatType(type)}`).join(', ')})`;
  const details = { found: list(found), expected: list(expected), place };
  return new MillraceError('invalid_plan', 'the inputs of a union differ in schema', details);
}

function* bindNamed(
  selectors: readonly Selector[],
  names: readonly (string | undefined)[],
  { inputs: [input], binding }: NodeScope,
  listPlace: string,
): Steps<Named[]> {
  const named: Named[] = [];
  for (const [i, selector] of selectors.entries()) {
    const place = `${listPlace}[${i}]`;
    binding.countBytes(names[i], place);
    const expression = yield* bindSelector(selector, input.columns, binding, place);
    const isField = typeof selector !== 'object' || selector.node.kind === 'field';
    const name = names[i] ?? (isField ? (expression as ColumnRef).name : yield* textSteps(selector));
    named.push({ name, expression });
  }
  return named;
}

function describeNamed({ name, expression }: Named): string {
  const text = formatExpression(expression);
  return text === name ? text : `${text} as ${JSON.stringify(name)}`;
}
