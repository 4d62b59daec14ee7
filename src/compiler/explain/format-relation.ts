import { type Column, conjuncts, type Expression, type Subquery } from '../../ir/expressions.js';
import type { Assignment, Join, JoinKey, Measure, Relation, SortKey } from '../../ir/relations.js';
import { inputsOf } from '../../ir/walk-relation.js';
import { formatExpression, formatOperand, type Labels } from './format-expression.js';
import { nameOf, type WindowColumn } from '../../ir/windows.js';
import { escapeControls } from '../../ir/escape-controls.js';

const KEY_OPERATORS: Readonly<Record<JoinKey['nulls'], string>> = {
  differ: '=',
  match: 'is not distinct from',
  unknown: '=?',
};

/**
 * The plan as an indented tree, one node a line. Columns that share a name are told apart as `name#2`, `name#3`,
 * so the text does not depend on column ids.
 */
export function formatRelation(root: Relation): string {
  const lines: string[] = [];
  const column = columnLabeller();
  const sharedIds: number[] = [];
  let subqueryCount = 0;

  const visit = (relation: Relation, indent: string): void => {
    const subqueries: [label: string, subquery: Subquery][] = [];
    const subquery = (found: Subquery): string => {
      const label = `subquery ${++subqueryCount}`;
      subqueries.push([label, found]);
      return label;
    };
    if (relation.kind === 'with') sharedIds.push(relation.id);
    const text = describe(relation, { column, subquery }, sharedIds);
    const { estimatedRows } = relation;
    lines.push(`${indent}${text}${estimatedRows === undefined ? '' : `  (~${Math.ceil(estimatedRows)} rows)`}`);
    for (const [label, { relation: inner }] of subqueries) {
      lines.push(`${indent}  ${label}:`);
      visit(inner, `${indent}    `);
    }
    for (const input of inputsOf(relation)) visit(input, `${indent}  `);
  };
  visit(root, '');
  return lines.join('\n');
}

function columnLabeller(): Labels['column'] {
  const labels = new Map<number, string>();
  const uses = new Map<string, number>();
  return ({ id, name }) => {
    if (!labels.has(id)) {
      const use = (uses.get(name) ?? 0) + 1;
      uses.set(name, use);
      labels.set(id, escapeControls(use === 1 && name !== '' ? name : `${name}#${use}`));
    }
    return labels.get(id)!;
  };
}

function describe(relation: Relation, labels: Labels, sharedIds: readonly number[]): string {
  const names = (columns: readonly Column[]): string => `[${columns.map(labels.column).join(', ')}]`;
  const assigned = (assignments: readonly Assignment[]): string =>
    `[${assignments.map((assignment) => formatAssignment(assignment, labels)).join(', ')}]`;
  switch (relation.kind) {
    case 'scan':
      return `scan ${escapeControls(relation.table.name)} ${names(relation.columns)}`;
    case 'values':
      return `values ${names(relation.columns)} x ${relation.rows.length}`;
    case 'filter':
      return `filter ${formatExpression(relation.condition, labels)}`;
    case 'project':
      return `project ${assigned(relation.assignments)}`;
    case 'join':
      return formatJoin(relation, labels);
    case 'aggregate': {
      const measures = relation.measures.map((measure) => formatMeasure(measure, labels));
      return `aggregate by ${assigned(relation.keys)} [${measures.join(', ')}]`;
    }
    case 'window': {
      const keys = relation.partitions.map((key) => formatExpression(key, labels)).join(', ');
      const order = relation.sorts.length === 0 ? '' : ` order by ${formatSortKeys(relation.sorts, labels)}`;
      return `window by [${keys}]${order} [${relation.calls.map((call) => formatWindowCall(call, labels)).join(', ')}]`;
    }
    case 'order_by':
      return `order_by ${formatSortKeys(relation.keys, labels)}`;
    case 'select_k':
      return `select_k ${relation.count} by ${formatSortKeys(relation.keys, labels)}`;
    case 'fetch':
      return `fetch ${relation.count === Infinity ? 'all' : relation.count} from ${relation.offset}`;
    case 'union':
      return `union ${names(relation.columns)}`;
    case 'with':
      return `with shared ${sharedIds.lastIndexOf(relation.id) + 1}`;
    case 'reuse':
      return `reuse shared ${sharedIds.lastIndexOf(relation.id) + 1} ${names(relation.columns)}`;
  }
}

function formatAssignment({ column, expression }: Assignment, labels: Labels): string {
  const name = labels.column(column);
  if (expression.kind === 'column' && expression.id === column.id) return name;
  return `${name} := ${formatExpression(expression, labels)}`;
}

function formatJoin({ type, keys, condition, build, mark }: Join, labels: Labels): string {
  const equalities = keys.map(
    ({ left, right, nulls }) =>
      `${formatOperand(left, labels)} ${KEY_OPERATORS[nulls]} ${formatOperand(right, labels)}`,
  );
  const on = keys.length === 0 ? '' : ` on ${equalities.join(', ')}`;
  return `join ${type}${mark ? ` as ${labels.column(mark)}` : ''}${on}${where(condition, labels)}, build ${build}`;
}

function formatMeasure({ column, call }: Measure, labels: Labels): string {
  const name = labels.column(column);
  const settings = Object.entries(call.options).map(([option, value]) => escapeControls(`${option}: ${value}`));
  const args = [...call.args.map((argument) => formatExpression(argument, labels)), ...settings].join(', ');
  const order = call.sorts.length === 0 ? '' : ` order by ${formatSortKeys(call.sorts, labels)}`;
  return `${name} := ${call.fn.name}(${call.distinct ? 'distinct ' : ''}${args}${order}${where(call.filter, labels)})`;
}

function formatWindowCall({ column, call }: WindowColumn, labels: Labels): string {
  const args = call.args.map((argument) => formatExpression(argument, labels)).join(', ');
  const { unit, lower, upper } = call.frame;
  const [from, to] = [lower, upper].map(({ kind, offset }) =>
    offset ? `${formatOperand(offset, labels)} ${kind}` : kind,
  );
  const frame = from === 'unbounded' && to === 'unbounded' ? '' : ` ${unit} ${from} to ${to}`;
  return `${labels.column(column)} := ${nameOf(call)}(${call.distinct ? 'distinct ' : ''}${args})${frame}`;
}

function formatSortKeys(keys: readonly SortKey[], labels: Labels): string {
  const format = ({ expression, descending, nullsFirst }: SortKey): string =>
    `${formatExpression(expression, labels)}${descending ? ' desc' : ''}${nullsFirst ? ' nulls first' : ''}`;
  return keys.map(format).join(', ');
}

function where(condition: Expression, labels: Labels): string {
  return conjuncts(condition).length === 0 ? '' : ` where ${formatExpression(condition, labels)}`;
}
