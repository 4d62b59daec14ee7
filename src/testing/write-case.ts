import { create } from '@bufbuild/protobuf';
import type * as arrow from 'apache-arrow';
import { Anchors } from '../compiler/export/anchors.js';
import { Backlog } from '../compiler/export/backlog.js';
import type { Context as WritingContext, TableSource } from '../compiler/export/context.js';
import { writePlan } from '../compiler/export/write-plan.js';
import { writeRelation } from '../compiler/export/write-relation.js';
import { forEachRelation } from '../compiler/optimize/plan/subqueries.js';
import { type Plan, PlanSchema } from '../gen/substrait/plan_pb.js';
import { looseIds } from '../ir/column-ids.js';
import { DEFAULT_LIMITS } from '../ir/limits.js';
import type { Relation } from '../ir/relations.js';
import { atOnce } from '../ir/steps.js';
import type { Table } from '../ir/table.js';
import { type Context, standIn } from './arbitraries/context.js';
import type { TableData } from './arbitraries/table-data.js';
import { tableFromChunks } from './arrow-rows.js';
import { chunksOf } from './plain-table.js';

/** The output columns are c0, c1 and so on, since few engines let a name repeat. */
export function writeWhole(root: Relation): Plan {
  return writePlan({ root, output: root.columns.map(({ type }, i) => ({ name: `c${i}`, type })) }, { sourceOf });
}

/** A piece of a plan, only to see what it would be written with. It may read outer rows and shared relations. */
export function writePiece(relation: Relation, { outer, shared }: Context): Plan {
  const context: WritingContext = {
    ...{ sourceOf, writeRelation, anchors: new Anchors(), subtrees: [] },
    ...{ ids: looseIds, limits: DEFAULT_LIMITS, backlog: new Backlog() },
    shared: new Map(shared.map(({ id, columns }) => [id, { definition: standIn(columns) }])),
  };
  const rel = writeRelation(relation, { context, outer: outer.length > 0 ? { context, columns: outer } : undefined });
  atOnce(context.backlog.finish());
  const relations = [...context.subtrees, rel].map((value) => ({ relType: { case: 'rel', value } as const }));
  return create(PlanSchema, { ...context.anchors.declarations, relations });
}

/** A table that was made for a subquery may have been dropped with it. */
export function tablesRead(root: Relation, tables: ReadonlyMap<Table, TableData>): TableData[] {
  const read = new Set<Table>();
  forEachRelation(root, (node) => node.kind === 'scan' && read.add(node.table));
  return [...tables].filter(([table]) => read.has(table)).map(([, data]) => data);
}

export function arrowTableOf(data: TableData): arrow.Table {
  return tableFromChunks(chunksOf(data), data.fields);
}

function sourceOf({ name }: Table): TableSource {
  return { case: 'namedTable', value: { names: [name] } };
}
