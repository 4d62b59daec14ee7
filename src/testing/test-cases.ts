import { toBinary } from '@bufbuild/protobuf';
import type * as arrow from 'apache-arrow';
import type fc from 'fast-check';
import { formatRelation } from '../compiler/explain/format-relation.js';
import { addOlderFields } from '../compiler/export/older-fields.js';
import { forEachRelation } from '../compiler/optimize/plan/subqueries.js';
import { PlanSchema } from '../gen/substrait/plan_pb.js';
import type { Relation } from '../ir/relations.js';
import { type PlanCase, planCases, printable } from './arbitraries/cases.js';
import { fromChoices } from './arbitraries/from-choices.js';
import { type TableData, tableData } from './arbitraries/table-data.js';
import { formatRows } from './arrow-rows.js';
import { type CaseOptions, settingsOf, type TableOptions } from './case-options.js';
import { fitsArrow, narrowingOf } from './narrowing.js';
import { plainTable } from './plain-table.js';
import { arrowTableOf, tablesRead, writeWhole } from './write-case.js';

export interface TestCase {
  /** Protobuf bytes of a Substrait plan that passes strict mode. */
  readonly plan: Uint8Array;
  /** The named tables that it reads. */
  readonly tables: Record<string, arrow.Table>;
  /** The plan and its data, for people. */
  readonly text: string;
}

/** Well-typed plans with their tables, which shrink together. A few fail on their data, by an overflow for example. */
export function arbitraryCase(options: CaseOptions = {}): fc.Arbitrary<TestCase> {
  const settings = settingsOf(options);
  const { depth, maxRows, subqueries: nesting } = settings;
  return planCases({ depth, nesting, maxRows, tableOf: plainTable, narrowing: narrowingOf(settings) }).map(written);
}

/** Tables of up to five columns in uneven batches, rich in nulls, repeats and the limits of their types. */
export function arbitraryTable({ types, maxRows }: TableOptions = {}): fc.Arbitrary<arrow.Table> {
  const settings = settingsOf({ types, maxRows });
  const narrowing = narrowingOf(settings);
  return fromChoices((choices) => tableData(choices, 't', settings.maxRows, undefined, narrowing))
    .filter(fitsArrow)
    .map((data) => printable(arrowTableOf(data), () => formatData(data)));
}

function written({ root, tables }: PlanCase): TestCase {
  const plan = writeWhole(root);
  addOlderFields(plan);
  const read = tablesRead(root, tables);
  const text = [formatRelation(root), ...read.map(formatData), ...virtualTables(root)].join('\n');
  const arrowTables = Object.fromEntries(read.map((data) => [data.name, arrowTableOf(data)]));
  return printable({ plan: toBinary(PlanSchema, plan), tables: arrowTables, text }, () => `\n${text}\n`);
}

function formatData({ name, fields, rows }: TableData): string {
  return formatRows(`table ${name}`, fields, rows);
}

/** The text of a plan gives only their sizes. */
function virtualTables(root: Relation): string[] {
  const texts: string[] = [];
  forEachRelation(root, (node) => node.kind === 'values' && texts.push(formatRows('values', node.columns, node.rows)));
  return texts;
}
