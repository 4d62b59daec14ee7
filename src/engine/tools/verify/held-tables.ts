import { compile } from '../../../compiler/compile.js';
import { forEachRelation, mapSubquery } from '../../../compiler/optimize/plan/subqueries.js';
import { refuseTooMany, type Tuple } from '../../../interpreter/scope.js';
import type { Chunk } from '../../../ir/chunk.js';
import type { CompileContext } from '../../../ir/compile-context.js';
import type { Expression } from '../../../ir/expressions.js';
import { type Relation, scan } from '../../../ir/relations.js';
import type { Table } from '../../../ir/table.js';
import { withNullable } from '../../../ir/types.js';
import { rowsOfChunk } from '../../../ir/vector-values.js';
import { mapChildren } from '../../../ir/walk-expression.js';
import { mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import type { Runtime } from '../../../runtime/runtime.js';
import { isRepeatable } from '../../spill/plan-traits.js';

export interface HeldTables {
  /** For the interpreter. Fields that the plan does not read are null. */
  rowsOf(table: Table): readonly Tuple[];
  /** The plan with a recording in place of each table that cannot be read twice. */
  readonly replaying: Relation;
}

/** Reads each table of the plan once. The others stay in the plan, so that their pruning and encodings are tested too. */
export async function holdTables(root: Relation, runtime: Runtime, context: CompileContext): Promise<HeldTables> {
  const wanted = new Map<Table, readonly number[]>();
  forEachRelation(root, (node) => {
    if (node.kind === 'scan') wanted.set(node.table, [...new Set([...(wanted.get(node.table) ?? []), ...node.fields])]);
  });
  const rows = new Map<Table, readonly Tuple[]>();
  const recordings = new Map<Table, Table>();
  for (const [table, fields] of wanted) {
    const columns = fields.map((i) =>
      context.ids.column(table.fields[i].name, withNullable(table.fields[i].type, true)),
    );
    const whole = scan(table, fields, columns);
    const chunks = await chunksOf(whole, table.fields.length, runtime, context);
    const types = columns.map(({ type }) => type);
    const positions = table.fields.map((_, field) => fields.indexOf(field));
    const read = chunks.flatMap((chunk) => rowsOfChunk(chunk, types));
    rows.set(
      table,
      read.map((row) => positions.map((at) => row[at] ?? null)),
    );
    if (!isRepeatable(whole)) recordings.set(table, recording(table, positions, chunks));
  }
  return { rowsOf: (table) => rows.get(table)!, replaying: replaceTables(root, recordings) };
}

/** No rule of the optimizer, ours or the user's, sees this scan. */
async function chunksOf(whole: Relation, width: number, runtime: Runtime, context: CompileContext): Promise<Chunk[]> {
  const program = await compile(whole, {
    optimize: false,
    sharedMemory: runtime.sharesMemory,
    context,
  });
  const chunks: Chunk[] = [];
  let rowCount = 0;
  const keep = (chunk: Chunk): undefined => {
    refuseTooMany((rowCount += chunk.rowCount), width);
    chunks.push(chunk);
  };
  await runtime.run(program, keep, context.signal);
  return chunks;
}

function recording({ name, fields }: Table, positions: readonly number[], chunks: readonly Chunk[]): Table {
  return {
    name,
    fields,
    isRepeatable: true,
    scan: (selected) =>
      chunks.map(({ rowCount, vectors }) => ({
        kind: 'chunk',
        chunk: { rowCount, vectors: selected.map((field) => vectors[positions[field]]) },
      })),
  };
}

function replaceTables(root: Relation, replacements: ReadonlyMap<Table, Table>): Relation {
  const visit = (relation: Relation): Relation =>
    relation.kind === 'scan' && replacements.has(relation.table)
      ? { ...relation, table: replacements.get(relation.table)! }
      : mapExpressions(mapInputs(relation, visit), visitExpression);
  const visitExpression = (expression: Expression): Expression =>
    mapChildren(mapSubquery(expression, visit), visitExpression);
  return visit(root);
}
