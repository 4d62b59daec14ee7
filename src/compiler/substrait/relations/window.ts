import type { ConsistentPartitionWindowRel } from '../../../gen/substrait/algebra_pb.js';
import { columnRef } from '../../../ir/expressions.js';
import { window } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { collectSteps } from '../../bind/pace.js';
import { bindInput, scopeOf, type Selection, type Site } from '../context.js';
import { bindOrdering, bindWindowCall } from '../expressions/windows.js';

export function* bindWindow(rel: ConsistentPartitionWindowRel, site: Site): Steps<Selection> {
  const { place } = site;
  const input = yield* bindInput(rel.input, 'input', site);
  const scope = scopeOf(site, input.columns);
  const ordering = yield* bindOrdering(
    rel.partitionExpressions,
    `${place}.partitionExpressions`,
    rel.sorts,
    place,
    scope,
  );
  const calls = yield* collectSteps(rel.windowFunctions, (call, i) =>
    bindWindowCall(call, ordering, `${place}.windowFunctions[${i}]`, scope),
  );
  return {
    kind: 'selection',
    input: window(
      input,
      ordering.partitions,
      ordering.sorts,
      calls.map(({ added }) => added),
    ),
    fields: [...input.columns.map(columnRef), ...calls.map(({ result }) => result)],
  };
}
