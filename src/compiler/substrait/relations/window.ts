import type { ConsistentPartitionWindowRel } from '../../../gen/substrait/algebra_pb.js';
import { columnRef } from '../../../ir/expressions.js';
import { window } from '../../../ir/relations.js';
import { bindInput, scopeOf, type Selection, type Site } from '../context.js';
import { bindOrdering, bindWindowCall } from '../expressions/windows.js';

export function bindWindow(rel: ConsistentPartitionWindowRel, site: Site): Selection {
  const { place } = site;
  const input = bindInput(rel.input, 'input', site);
  const scope = scopeOf(site, input.columns);
  const ordering = bindOrdering(rel.partitionExpressions, `${place}.partitionExpressions`, rel.sorts, place, scope);
  const calls = rel.windowFunctions.map((call, i) =>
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
