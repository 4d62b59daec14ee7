import type * as arrow from 'apache-arrow';
import type { CatalogObject } from '../compiler/bind/change.js';
import { findByName } from '../compiler/bind/names.js';
import { forEachRelation } from '../compiler/optimize/plan/subqueries.js';
import { bindPlan } from '../compiler/substrait/bind-plan.js';
import { decodePlan, type PlanSource } from '../compiler/substrait/decode.js';
import { loadProfiles } from '../compiler/substrait/profiles/choose-profile.js';
import { interpret as interpretRows } from '../interpreter/interpret.js';
import type { Tuple } from '../interpreter/scope.js';
import { fieldsFromArrow } from '../io/arrow/arrow-types.js';
import { MillraceError } from '../ir/errors.js';
import type { Query } from '../ir/relations.js';
import type { Table } from '../ir/table.js';
import { loadFunctions, loadLibrary } from '../kernels/load-functions.js';
import { isArrowTable, rowsFromTable, tableFromRows } from './arrow-rows.js';

export type Tables = Readonly<Record<string, arrow.Table>>;

/**
 * Runs a Substrait query in the plainest way: unoptimized, a row at a time, with every pair of a join's rows tried.
 * It is for small data, and it blocks the thread until it is done.
 */
export async function interpret(plan: PlanSource, tables: Tables = {}): Promise<arrow.Table> {
  const { query, rowsOf } = await bindToTables(plan, tables);
  return tableFromRows(interpretRows(query.root, rowsOf), query.output);
}

export async function bindToTables(
  source: PlanSource,
  given: Tables,
): Promise<{ query: Query; rowsOf: (table: Table) => readonly Tuple[] }> {
  const plan = decodePlan(source);
  await loadFunctions(() => plan.extensions.map(({ mappingType }) => mappingType.value?.name ?? ''));
  await Promise.all([loadLibrary(), loadProfiles()]);
  const names = Object.keys(given);
  const tables = names.map((name) => unscannable(name, given[name]));
  const table = (parts: readonly string[]): Table | undefined =>
    parts.map((_, i) => tables[findByName(names, parts.slice(i).join('.'))]).find(Boolean);
  const object = (parts: readonly string[]): CatalogObject | undefined => {
    const found = table(parts);
    return found && { kind: 'memory', name: found.name, table: found };
  };
  const { query, changes = [] } = bindPlan(plan, { names, table, object });
  if (changes.length > 0) {
    throw new MillraceError(
      'unsupported',
      `the interpreter runs only queries, and this plan changes "${changes[0].name}"`,
    );
  }
  const wanted = new Map(tables.map((one) => [one, new Set<number>()]));
  forEachRelation(query.root, (node) => {
    if (node.kind === 'scan') for (const field of node.fields) wanted.get(node.table)!.add(field);
  });
  const rows = new Map(tables.map((one) => [one, rowsFromTable(given[one.name], one.name, wanted.get(one))]));
  return { query, rowsOf: (one) => rows.get(one)! };
}

/** The interpreter is handed a table's rows, so binding needs only the schema. */
function unscannable(name: string, table: arrow.Table): Table {
  if (!isArrowTable(table)) throw new MillraceError('invalid_data', `the table "${name}" is not an Arrow Table`);
  const scan = (): never => {
    throw new TypeError(`the table "${name}" is only for the interpreter`);
  };
  return { name, fields: fieldsFromArrow(table.schema), scan };
}
