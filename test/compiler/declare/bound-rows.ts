import { bindDeclaration } from '../../../src/compiler/declare/bind-declaration.js';
import type { RawDeclaration } from '../../../src/compiler/declare/bound-node.js';
import { interpret } from '../../../src/interpreter/interpret.js';
import { parseType } from '../../../src/ir/parse-type.js';
import type { Table } from '../../../src/ir/table.js';
import { formatType } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
import { UserFunctions } from '../../../src/kernels/user-functions.js';
import type { TableData } from '../../../src/testing/arbitraries/table-data.js';
import { engineTable } from '../../properties/support/engine-table.js';
import { looseScope } from '../../support/loose-binding.js';

export const node = (node: string, options: unknown, ...inputs: RawDeclaration[]): RawDeclaration => ({
  node,
  options,
  inputs,
});

/** A leaf that holds plain rows, with its columns' types by name. */
export function rowsNode(types: Record<string, string>, rows: Value[][], storage: TableData['storage'] = 'stored') {
  const fields = Object.entries(types).map(([name, type]) => ({ name, type: parseType(type) }));
  return node('rows', { name: 'rows', fields, rows, storage, batchSizes: [3, 1, 7] } satisfies TableData);
}

/** Binds a declaration over such leaves, and interprets it. */
export async function boundRows(declaration: RawDeclaration, functions = new UserFunctions(), scope = looseScope()) {
  const tables = new Map<Table, TableData>();
  const open = ({ options }: RawDeclaration) => {
    const table = engineTable(options as TableData);
    tables.set(table, options as TableData);
    return table;
  };
  const bound = await bindDeclaration(declaration, { ...scope, functions, externalNodes: ['rows'], open });
  const { root, output } = bound.query;
  return {
    bound,
    root,
    names: output.map(({ name }) => name),
    types: output.map(({ type }) => formatType(type)),
    rows: interpret(root, (table) => tables.get(table)!.rows),
  };
}
