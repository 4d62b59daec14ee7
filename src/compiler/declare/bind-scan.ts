import type { Steps } from '../../ir/steps.js';
import { displayPath } from '../../ir/url-secrets.js';
import { bindFilter, bindProject } from './bind-row-nodes.js';
import type { NodeResult, NodeScope } from './node-binder.js';

/** Applies a scan node's filter and projection to its one input, the whole dataset. Its options are already checked. */
export function* bindScan(scope: NodeScope): Steps<NodeResult> {
  const { path, filter, projection } = scope.options as {
    path: string | string[];
    filter?: unknown;
    projection?: unknown;
  };
  const kept = filter ? yield* bindFilter({ ...scope, options: { filterExpression: filter } }) : undefined;
  const rows = kept?.relation ?? scope.inputs[0];
  const chosen = projection
    ? yield* bindProject({ ...scope, inputs: [rows], options: { expressions: projection } })
    : undefined;
  const parts = (): (string | undefined)[] => [
    [path].flat().map(displayPath).join(', '),
    kept && `where ${kept.describe()}`,
    chosen && `giving ${chosen.describe()}`,
  ];
  return { relation: chosen?.relation ?? rows, describe: () => parts().filter(Boolean).join(' ') };
}
