import { displayPath } from '../../ir/url-secrets.js';
import { bindFilter, bindProject } from './bind-row-nodes.js';
import type { NodeResult, NodeScope } from './node-binder.js';

/** Applies a scan node's filter and projection to its one input, the whole dataset. Its options are already checked. */
export function bindScan(scope: NodeScope): NodeResult {
  const { path, filter, projection } = scope.options as {
    path: string | string[];
    filter?: unknown;
    projection?: unknown;
  };
  const kept = filter ? bindFilter({ ...scope, options: { filterExpression: filter } }) : undefined;
  const rows = kept?.relation ?? scope.inputs[0];
  const chosen = projection
    ? bindProject({ ...scope, inputs: [rows], options: { expressions: projection } })
    : undefined;
  const parts = [
    [path].flat().map(displayPath).join(', '),
    kept && `where ${kept.description}`,
    chosen && `giving ${chosen.description}`,
  ];
  return { relation: chosen?.relation ?? rows, description: parts.filter(Boolean).join(' ') };
}
