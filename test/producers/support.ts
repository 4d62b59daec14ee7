import * as arrow from 'apache-arrow';
import type { Engine, PlanSource, TableInput } from '../../src/index.js';
import { testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

export const t = p.read('t', 'a:i32?, b:string?, c:i64?');

export async function engineWith(tables: Record<string, TableInput> = {}, threads = 1) {
  const engine = await testEngine({ threads });
  const defaults = {
    t: new arrow.Table({
      a: arrow.vectorFromArray([1, 2, 2, null], new arrow.Int32()),
      b: arrow.vectorFromArray(['x', 'y', 'x', 'z'], new arrow.Utf8()),
      c: arrow.vectorFromArray([10n, 20n, 30n, 40n], new arrow.Int64()),
    }),
  };
  for (const [name, table] of Object.entries({ ...defaults, ...tables })) await engine.register(name, table);
  return engine;
}

/** A plan that names each column of the relation by a letter. */
export const planOf = (rel: p.Json, width = 1) => p.plan(rel, ...'abcdefgh'.slice(0, width));

/** The expressions over each row of `t`. */
export const overT = (...expressions: p.Json[]) =>
  planOf(p.emit(p.project(t, ...expressions), ...expressions.map((_, i) => 3 + i)), expressions.length);

export const constants = (...expressions: p.Json[]) =>
  planOf(p.project(p.virtual('', []), ...expressions), expressions.length);

function text(value: unknown): string {
  if (value instanceof arrow.Vector) return `[${[...value].map(text).join(' ')}]`;
  return value instanceof arrow.StructRow ? `{${value.toArray().map(text).join(' ')}}` : String(value);
}

/** Each row as its values with commas between them. A decimal shows its unscaled digits. */
export async function linesOf(engine: Engine, plan: PlanSource) {
  const table = await engine.execute(plan).toTable();
  const columns = table.schema.fields.map((_, i) => table.getChildAt(i)!);
  return Array.from({ length: table.numRows }, (_, row) => columns.map((column) => text(column.get(row))).join());
}

export const lines = async (plan: PlanSource, tables?: Record<string, TableInput>) =>
  linesOf(await engineWith(tables), plan);

/** For a plan that promises no order. */
export const bag = async (...args: Parameters<typeof lines>) => (await lines(...args)).sort();

export const typesOf = async (plan: PlanSource) =>
  (await (await engineWith()).check(plan)).fields.map(({ type }) => type);
