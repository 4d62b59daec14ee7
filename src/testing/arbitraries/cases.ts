import fc from 'fast-check';
import { formatExpression } from '../../compiler/explain/format-expression.js';
import { formatRelation } from '../../compiler/explain/format-relation.js';
import { formatRow } from '../../engine/tools/verify/find-difference.js';
import { newColumn } from '../../ir/column-ids.js';
import { type Column, columnRef, type Expression } from '../../ir/expressions.js';
import { orderBy, type Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import { formatType } from '../../ir/types.js';
import type { Choices } from './choices.js';
import { admitted, type Context, type Narrowing, weightOf } from './context.js';
import { anyFamily, anyNested, type Family } from './data-types.js';
import { compoundExpression } from './expressions.js';
import { fromChoices } from './from-choices.js';
import { relation } from './relations.js';
import { sortKey } from './sorting.js';
import { tableData, type TableData } from './table-data.js';

export interface PlanCase {
  readonly root: Relation;
  readonly tables: ReadonlyMap<Table, TableData>;
  /** The output columns whose values come in a defined order, by position: all, a sort's keys, or none. */
  readonly orderedColumns: readonly number[];
}

export interface PlanShape {
  /** The most levels of operators above a source. */
  readonly depth: number;
  /** The most levels of subqueries. */
  readonly nesting: number;
  readonly maxRows: number;
  readonly tableOf: (data: TableData) => Table;
  readonly narrowing?: Narrowing;
  /** Whether all columns but a table's key are nested, and of so few types that they meet as keys. */
  readonly isNested?: boolean;
}

/** Well-typed plans with their data. Each has one right answer, if -0 and 0 count alike. */
export function planCases({
  depth,
  nesting,
  maxRows,
  tableOf,
  narrowing,
  isNested,
}: PlanShape): fc.Arbitrary<PlanCase> {
  return fromChoices((choices) => {
    const columnTypes = isNested ? choices.list('type', 1, 3, anyNested) : undefined;
    const context = { ...rootContext(tableOf), nesting, maxRows, narrowing, columnTypes };
    const make = (own: Choices): PlanCase => planCase(own, context, depth);
    const made = admitted(choices, context, 'plan', make, ({ root }) => root, 'admitsPlan');
    return printable(made, () =>
      ['', formatRelation(made.root), ...[...made.tables.values()].map(formatTable), ''].join('\n'),
    );
  });
}

function planCase(choices: Choices, context: Context, depth: number): PlanCase {
  const { relation: input, ordered } = relation(choices, context, choices.between(1, depth));
  const positions = [...input.columns.keys()];
  const sorts = !ordered && choices.chance(weightOf(15, context, 'sort'));
  const sortedBy = sorts ? choices.list('key', 1, 2, (key) => key.oneOf(positions)) : [];
  const keys = sortedBy.map((position) => sortKey(choices, columnRef(input.columns[position])));
  const root = keys.length > 0 ? orderBy(input, keys) : input;
  return { root, tables: context.tables, orderedColumns: ordered ? positions : sortedBy };
}

export interface ExpressionCase {
  readonly data: TableData;
  /** One for each field of the data. */
  readonly columns: readonly Column[];
  readonly expression: Expression;
}

/** Expressions without subqueries, which may fail on some of their rows. */
export function expressionCases(): fc.Arbitrary<ExpressionCase> {
  return fromChoices((choices) => {
    const family = choices.chance(25) ? 'bool' : anyFamily(choices);
    const families: Family[] = [family, family, 'exact', 'exact', 'text', 'float', 'date', 'timestamp', 'other'];
    const data = choices.part('table', (own) => tableData(own, 't', 30, families));
    const columns = data.fields.map(({ name, type }) => newColumn(name, type));
    const context = { ...rootContext(noTable), columns, signedZeros: true };
    const expression = choices.part('root', (own) => compoundExpression(own, context, 3, family));
    return printable({ data, columns, expression }, () =>
      ['', `${formatExpression(expression)}: ${formatType(expression.type)}`, formatTable(data), ''].join('\n'),
    );
  });
}

function formatTable({ name, fields, rows, storage, batchSizes }: TableData): string {
  const schema = fields.map((field) => `${field.name} ${formatType(field.type)}`).join(', ');
  const header = `${name} (${schema}), ${storage} in batches of ${batchSizes.join(', ')}`;
  return [header, ...rows.map((row) => `  ${formatRow(row, fields)}`)].join('\n');
}

function rootContext(tableOf: PlanShape['tableOf']): Context {
  const tables = new Map<Table, TableData>();
  const addTable = (data: TableData): Table => {
    const table = tableOf(data);
    tables.set(table, data);
    return table;
  };
  const empty = { columns: [], outer: [], shared: [], nesting: 0, maxRows: 0 };
  return { ...empty, fallible: true, signedZeros: false, tables, addTable, relation };
}

function noTable(): never {
  throw new TypeError('an expression without subqueries reads no table');
}

export function printable<T extends object>(value: T, print: () => string): T {
  return Object.assign(value, { [fc.toStringMethod]: print });
}
