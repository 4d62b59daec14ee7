import { expect } from 'vitest';
import { formatRelation } from '../../../src/compiler/explain/format-relation.js';
import { optimizeWithTrace } from '../../../src/compiler/optimize/optimize.js';
import { forEachRelation } from '../../../src/compiler/optimize/plan/subqueries.js';
import { interpret } from '../../../src/interpreter/interpret.js';
import { newColumn } from '../../../src/ir/column-ids.js';
import { and, columnRef, type Expression, literal } from '../../../src/ir/expressions.js';
import { aggregate, filter, join, type JoinType, project, type Relation, scan } from '../../../src/ir/relations.js';
import type { Table } from '../../../src/ir/table.js';
import { type DataType, simpleType } from '../../../src/ir/types.js';
import { type Value, valueKey } from '../../../src/ir/values.js';
import { hasSubquery } from '../../../src/ir/walk-expression.js';
import { expressionsOf } from '../../../src/ir/walk-relation.js';
import { type AggregateDetails, aggregateCall, call } from '../../../src/kernels/calls.js';
import { looseContext } from '../../support/loose-binding.js';

export const INT = simpleType('i32', true);

type Rows = readonly (readonly Value[])[];
type Operand = Expression | number;

const contents = new WeakMap<Table, Rows>();

interface TableOptions {
  /** What the table claims, whatever it holds; `null` for a stream. */
  readonly rowCount?: number | null;
  readonly distinct?: Readonly<Record<string, number>>;
  readonly type?: DataType;
}

/** A table of nullable i32 columns by default, named by the words of `names`. */
export function table(name: string, names: string, rows: Rows, options: TableOptions = {}): Table {
  const { rowCount = rows.length, distinct = {}, type = INT } = options;
  const fields = names.split(' ').map((field) => ({ name: field, type }));
  const statistics = (field: number) => ({ distinctCount: distinct[fields[field].name] });
  const result = { name, fields, rowCount: rowCount ?? undefined, statistics, scan: () => [] };
  contents.set(result, rows);
  return result;
}

export function read(source: Table): Relation {
  const columns = source.fields.map(({ name, type }) => newColumn(name, type));
  return scan(source, [...columns.keys()], columns);
}

/** A relation, followed by references to its columns. */
export function named(relation: Relation): [Relation, ...Expression[]] {
  return [relation, ...relation.columns.map(columnRef)];
}

export const from = (source: Table) => named(read(source));

export const int = (value: number | null) => literal(value, simpleType('i32'));

const operand = (value: Operand) => (typeof value === 'number' ? int(value) : value);

export const fn = (name: string, ...args: Operand[]) => call(name, args.map(operand));
export const eq = (a: Operand, b: Operand) => fn('equal', a, b);
export const gt = (a: Operand, b: Operand) => fn('gt', a, b);

/** Fails for zero. */
export const tenOver = (divisor: Operand) => fn('divide', 10, divisor);

export const where = (input: Relation, ...predicates: Expression[]) => filter(input, and(predicates));

export const on = (type: JoinType, left: Relation, right: Relation, ...predicates: Expression[]) =>
  join(type, left, right, { condition: and(predicates) });

export const cross = (...inputs: Relation[]) => inputs.reduce((left, right) => on('inner', left, right));

const assign = (expression: Expression) => ({ column: newColumn('e', expression.type), expression });

export const compute = (input: Relation, ...expressions: Expression[]) => project(input, expressions.map(assign));

type MeasureSpec = readonly [name: string, argument?: Expression, details?: AggregateDetails];

export function group(input: Relation, keys: readonly Expression[], ...specs: MeasureSpec[]): Relation {
  const measures = specs.map(([name, argument, details]) => {
    const measure = aggregateCall(name, argument ? [argument] : [], details);
    return { column: newColumn(name, measure.type), call: measure };
  });
  return aggregate(input, keys.map(assign), measures);
}

export const ascending = (expression: Expression) => ({ expression, descending: false, nullsFirst: false });

export const rowsOf = (root: Relation) => interpret(root, (source) => contents.get(source)!);

export const planOf = (root: Relation, enabled = true) =>
  optimizeWithTrace(root, { context: looseContext(), enabled, prepare: () => Promise.resolve() });

export function nodesOf<K extends Relation['kind']>(root: Relation, kind: K): Extract<Relation, { kind: K }>[] {
  const found: Relation[] = [];
  forEachRelation(root, (node) => node.kind === kind && found.push(node));
  return found as Extract<Relation, { kind: K }>[];
}

export const tablesIn = (root: Relation) => nodesOf(root, 'scan').map((node) => node.table.name);

/** Optimizes with the rules off and on, and holds both plans' rows against the original's. */
export async function check(root: Relation) {
  const rows = rowsOf(root);
  const sorted = (list: Rows) => list.map(valueKey).sort();
  const results = [await planOf(root, false), await planOf(root)];
  for (const { plan } of results) {
    forEachRelation(plan, (node) => expect(expressionsOf(node).some(hasSubquery)).toBe(false));
    const text = `${formatRelation(root)}\nbecame\n${formatRelation(plan)}`;
    let actual: Rows;
    try {
      actual = rowsOf(plan);
    } catch (cause) {
      throw new Error(text, { cause });
    }
    expect(sorted(actual), text).toEqual(sorted(rows));
  }
  const { plan, fired } = results[1];
  return { plan, fired, rows, text: formatRelation(plan), joins: nodesOf(plan, 'join') };
}
