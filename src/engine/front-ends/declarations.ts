import type { RawDeclaration } from '../../compiler/declare/bound-node.js';
import { aDeclaration, namesNode } from '../../compiler/declare/node-names.js';
import { streamsOf } from '../flow/source.js';
import type { ParsedStatement } from '../statement/statement.js';

/** The front end for declarations, and so for flows. */
export function parseDeclaration(root: RawDeclaration): ParsedStatement {
  // Found apart from binding, which may fail before it reaches them. What is malformed is left for binding to report.
  const all = new Set(namesNode(root) ? [root] : []);
  for (const { inputs } of all) {
    for (const input of Array.isArray(inputs) ? inputs : []) if (namesNode(input)) all.add(input);
  }
  const carried = [...all].filter((each) => 'factory' in each).map(({ node }) => node);
  return {
    streams: [...all].flatMap(({ node, options }) => (node === 'source' ? streamsOf(options) : [])),
    repeatsTable: true,
    ignoresValues: true,
    bind: async (scope, tables) =>
      (await import('./bind-declared.js')).bindDeclared(aDeclaration(root, 'the root'), carried, scope, tables),
  };
}
