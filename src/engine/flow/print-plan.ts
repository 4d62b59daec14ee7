import type { BoundNode } from '../../compiler/declare/bound-node.js';
import { escapeControls } from '../../ir/escape-controls.js';
import { formatType } from '../../ir/types.js';

/** One line for each node, with its inputs indented below it. */
export function printPlan({ node, label, description, inputs, query }: BoundNode, indent = ''): string {
  const columns = query.output.map(({ name, type }) => `${name}: ${formatType(type)}`).join(', ');
  const parts = [node, label !== undefined && `"${label}"`, description, `-> (${columns})`];
  const line = escapeControls(parts.filter(Boolean).join(' '));
  return `${indent}${line}\n${inputs.map((input) => printPlan(input, `${indent}  `)).join('')}`;
}
