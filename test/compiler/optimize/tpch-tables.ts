import { readFileSync } from 'node:fs';
import { bindPlan } from '../../../src/compiler/substrait/bind-plan.js';
import { decodePlan } from '../../../src/compiler/substrait/decode.js';
import type { Relation } from '../../../src/ir/relations.js';
import type { ColumnStatistics, Table } from '../../../src/ir/table.js';
import { open } from '../../io/parquet/support.js';
import { sharedPath } from '../../support/shared.js';

const ROWS: Record<string, number> = {
  region: 5,
  nation: 25,
  supplier: 10_000,
  customer: 150_000,
  part: 200_000,
  partsupp: 800_000,
  orders: 1_500_000,
  lineitem: 6_000_000,
};

/** By column name without its table's prefix. Any other column is unique. */
const DISTINCT: Record<string, number> = {
  ...{ regionkey: 5, nationkey: 25, suppkey: 10_000, custkey: 150_000, partkey: 200_000, orderkey: 1_500_000 },
  ...{ mktsegment: 5, brand: 25, type: 150, size: 50, container: 40, orderstatus: 3, orderpriority: 5 },
  ...{ shippriority: 1, returnflag: 3, linestatus: 2, shipmode: 7, shipinstruct: 4, quantity: 50, discount: 11 },
  ...{ orderdate: 2400, shipdate: 2500, commitdate: 2500, receiptdate: 2500 },
};

/** `counts` is what a loaded table knows, `ranges` what a Parquet file does. */
export type Knowledge = 'counts' | 'ranges';

/** The TPC-H tables as the optimizer sees them at scale factor 1. They cannot be scanned. */
export async function tpchTables(knowledge: Knowledge): Promise<Map<string, Table>> {
  const tables = new Map<string, Table>();
  for (const [name, rowCount] of Object.entries(ROWS)) {
    const file = await open(sharedPath('corpus/data/sf0.001', `${name}.parquet`));
    const { fields } = file;
    await file.prepare?.([...fields.keys()], new AbortController().signal);
    const statistics = (field: number): ColumnStatistics => {
      const suffix = fields[field].name.split('_')[1];
      const distinct = Math.min(DISTINCT[suffix] ?? rowCount, rowCount);
      const range = suffix.endsWith('key') ? { min: 1, max: distinct } : file.statistics?.(field);
      return { min: range?.min, max: range?.max, distinctCount: knowledge === 'counts' ? distinct : undefined };
    };
    tables.set(name, { name, fields, rowCount, statistics, scan: () => [] });
  }
  return tables;
}

export function bindTpch(file: string, tables: ReadonlyMap<string, Table>): Relation {
  const plan = decodePlan(readFileSync(sharedPath('corpus/plans/tpch', file)));
  const catalog = { table: (names: readonly string[]) => tables.get(names.at(-1)!.toLowerCase()), names: [] };
  return bindPlan(plan, catalog).query.root;
}
