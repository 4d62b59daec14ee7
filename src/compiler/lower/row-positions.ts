import type { ColumnIds } from '../../ir/column-ids.js';
import type { Column } from '../../ir/expressions.js';
import { passThrough, project, type Relation, scan } from '../../ir/relations.js';
import type { Split, Table } from '../../ir/table.js';
import { simpleType } from '../../ir/types.js';
import { inputsOf, mapInputs } from '../../ir/walk-relation.js';

/**
 * Adds a column with the position in `table`, which is in memory, of the row that each output row comes from.
 * Gives nothing unless every row comes from one row of one scan of it.
 */
export function withRowPositions(
  ids: ColumnIds,
  root: Relation,
  table: Table,
): { relation: Relation; position: Column } | undefined {
  const position = ids.column('position', simpleType('i64'));
  let scans = 0;
  const visit = (node: Relation): Relation => {
    if (node.kind === 'scan' && node.table === table) {
      scans++;
      return scan(numbered(table), [...node.fields, table.fields.length], [...node.columns, position]);
    }
    const next = mapInputs(node, (input, i) => (carriesRows(node, i) ? visit(input) : input));
    if (next === node || next.kind !== 'project') return next;
    return project(inputsOf(next)[0], [...next.assignments, passThrough(position)]);
  };
  const relation = visit(root);
  return scans === 1 ? { relation, position } : undefined;
}

/** Whether each output row comes from one row of this input. */
function carriesRows(node: Relation, input: number): boolean {
  if (node.kind === 'join') return node.type === 'inner' || (node.type !== 'full' && input === 0);
  if (node.kind === 'with') return input === 1;
  return ['filter', 'project', 'order_by', 'select_k', 'fetch', 'window'].includes(node.kind);
}

function numbered(table: Table): Table {
  const own = table.fields.length;
  const stored = (fields: readonly number[]): number[] => fields.filter((field) => field !== own);
  return {
    name: table.name,
    fields: [...table.fields, { name: 'position', type: simpleType('i64') }],
    rowCount: table.rowCount,
    prepare: async (fields, signal) => table.prepare?.(stored(fields), signal),
    statistics: (field) => (field === own ? undefined : table.statistics?.(field)),
    encoding: (field) => (field === own ? undefined : table.encoding?.(field)),
    async *scan(fields, signal): AsyncIterable<Split> {
      let next = 0n;
      for await (const split of table.scan(stored(fields), signal)) {
        if (split.kind !== 'chunk') throw new TypeError('only the rows of a table in memory have positions');
        const { rowCount, vectors } = split.chunk;
        const positions = new BigInt64Array(rowCount).map(() => next++);
        let read = 0;
        const all = fields.map((field) =>
          field === own ? { values: new Uint8Array(positions.buffer) } : vectors[read++],
        );
        yield { kind: 'chunk', chunk: { rowCount, vectors: all } };
      }
    },
  };
}
