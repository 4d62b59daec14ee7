import * as p from './plans.js';

type Json = p.Json;

export const ref = (subtreeOrdinal: number): Json => ({ reference: { subtreeOrdinal } });
export const anchored = (rel: Json, relAnchor: number) => p.withFields(rel, { common: { relAnchor } });
export const outerAt = (relReference: number, index: number): Json => ({
  selection: p.reference(index, { outerReference: { relReference } }),
});
export const lateral = (kind: string, relAnchor: number, left: Json, right: Json, extra: Json = {}): Json => ({
  lateralJoin: { common: { relAnchor }, left, right, type: `JOIN_TYPE_${kind}`, ...extra },
});

/** A plan of bare relation trees. */
export function forest(...trees: Json[]): Json {
  const json = p.plan({ trees });
  const [{ root }] = json.relations as [{ root: { input: { trees: Json[] } } }];
  return { ...json, relations: root.input.trees.map((rel) => ({ rel })) };
}

export const write = (op: string, table: string, columns: string, input: Json, extra: Json = {}): Json => ({
  write: { namedTable: { names: [table] }, tableSchema: p.schema(columns), op: `WRITE_OP_${op}`, input, ...extra },
});
export const update = (table: string, columns: string, condition: Json, ...sets: [number, Json][]): Json => ({
  update: {
    namedTable: { names: [table] },
    tableSchema: p.schema(columns),
    condition,
    transformations: sets.map(([columnTarget, transformation]) => ({ columnTarget, transformation })),
  },
});
export const ddl = (op: string, object: string, name: string, columns?: string, extra: Json = {}): Json => ({
  ddl: {
    namedObject: { names: [name] },
    op: `DDL_OP_${op}`,
    object: `DDL_OBJECT_${object}`,
    tableSchema: columns === undefined ? undefined : p.schema(columns),
    ...extra,
  },
});
