import { escapeControls } from '../../ir/escape-controls.js';
import { type Column, conjuncts, type Expression, type Subquery } from '../../ir/expressions.js';
import type { Assignment, Join, JoinKey, Measure, Relation, SortKey } from '../../ir/relations.js';
import { formatType } from '../../ir/types.js';
import { inputsOf } from '../../ir/walk-relation.js';
import { nameOf, type WindowColumn } from '../../ir/windows.js';
import type { NodeDescription } from './explanation.js';
import { formatExpression, formatOperand, type Labels } from './format-expression.js';

const KEY_OPERATORS: Readonly<Record<JoinKey['nulls'], string>> = {
  differ: '=',
  match: 'is not distinct from',
  unknown: '=?',
};

type Facts = Pick<NodeDescription, 'actualRows' | 'pipelines'>;

/** The plan as plain data. Columns that share a name are told apart as `name#2`, so nothing depends on column ids. */
export function describeRelation(root: Relation, factsOf?: (relation: Relation) => Facts): NodeDescription {
  const column = columnLabeller();
  const sharedIds: number[] = [];
  // Naming the columns of a schema must not change the names in the expressions, so it comes last.
  const schemas: [described: NodeDescription['columns'][number][], columns: readonly Column[]][] = [];
  let subqueryCount = 0;

  const visit = (relation: Relation, role?: string): NodeDescription => {
    const subqueries: [label: string, subquery: Subquery][] = [];
    const subquery = (found: Subquery): string => {
      const label = `subquery ${++subqueryCount}`;
      subqueries.push([label, found]);
      return label;
    };
    if (relation.kind === 'with') sharedIds.push(relation.id);
    const { kind, estimatedRows } = relation;
    const detail = detailOf(relation, { column: (each) => escapeControls(column(each)), subquery }, sharedIds);
    const build = relation.kind === 'join' ? Number(relation.build === 'right') : undefined;
    const inputs = [
      ...subqueries.map(([label, found]) => visit(found.relation, label)),
      ...inputsOf(relation).map((input, i) => visit(input, i === build ? 'build' : undefined)),
    ];
    schemas.push([[], relation.columns]);
    return {
      kind,
      detail,
      ...(role && { role }),
      columns: schemas.at(-1)![0],
      ...(estimatedRows !== undefined && { estimatedRows: Math.ceil(estimatedRows) }),
      ...factsOf?.(relation),
      inputs,
    };
  };
  const plan = visit(root);
  for (const [described, columns] of schemas) {
    for (const each of columns) described.push({ name: column(each), type: formatType(each.type) });
  }
  return plan;
}

function columnLabeller(): Labels['column'] {
  const labels = new Map<number, string>();
  const uses = new Map<string, number>();
  return ({ id, name }) => {
    if (!labels.has(id)) {
      const use = (uses.get(name) ?? 0) + 1;
      uses.set(name, use);
      labels.set(id, use === 1 && name !== '' ? name : `${name}#${use}`);
    }
    return labels.get(id)!;
  };
}

function detailOf(relation: Relation, labels: Labels, sharedIds: readonly number[]): string {
  const names = (columns: readonly Column[]): string => `[${columns.map(labels.column).join(', ')}]`;
  const assigned = (assignments: readonly Assignment[]): string =>
    `[${assignments.map((assignment) => formatAssignment(assignment, labels)).join(', ')}]`;
  switch (relation.kind) {
    case 'scan':
      return `${escapeControls(relation.table.name)} ${names(relation.columns)}`;
    case 'values':
      return `${names(relation.columns)} x ${relation.rows.length}`;
    case 'filter':
      return formatExpression(relation.condition, labels);
    case 'project':
      return assigned(relation.assignments);
    case 'unnest':
      return assigned([{ column: relation.element, expression: relation.list }]);
    case 'join':
      return formatJoin(relation, labels);
    case 'aggregate': {
      const measures = relation.measures.map((measure) => formatMeasure(measure, labels));
      return `by ${assigned(relation.keys)} [${measures.join(', ')}]`;
    }
    case 'window': {
      const keys = relation.partitions.map((key) => formatExpression(key, labels)).join(', ');
      const order = relation.sorts.length === 0 ? '' : ` order by ${formatSortKeys(relation.sorts, labels)}`;
      return `by [${keys}]${order} [${relation.calls.map((call) => formatWindowCall(call, labels)).join(', ')}]`;
    }
    case 'order_by':
      return formatSortKeys(relation.keys, labels);
    case 'select_k':
      return `${relation.count} by ${formatSortKeys(relation.keys, labels)}`;
    case 'fetch':
      return `${relation.count === Infinity ? 'all' : relation.count} from ${relation.offset}`;
    case 'union':
      return names(relation.columns);
    case 'with':
      return `shared ${sharedIds.lastIndexOf(relation.id) + 1}`;
    case 'reuse':
      return `shared ${sharedIds.lastIndexOf(relation.id) + 1} ${names(relation.columns)}`;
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
  return `${type}${mark ? ` as ${labels.column(mark)}` : ''}${on}${where(condition, labels)}, build ${build}`;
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
