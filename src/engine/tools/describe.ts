import type { Note } from '../../ir/note.js';
import { type DataType, formatType } from '../../ir/types.js';
import type { CheckResult } from '../statement/results.js';
import type { Statement } from '../statement/statement.js';

export function describeStatement({ query, adaptations, parameters }: Statement, notes: readonly Note[]): CheckResult {
  const types = new Map<number, DataType>();
  for (const { placeholder } of parameters) {
    // A parameter may be null only if every use allows it.
    if (placeholder.kind === 'dynamic' && types.get(placeholder.reference)?.nullable !== false) {
      types.set(placeholder.reference, placeholder.type);
    }
  }
  return {
    fields: query.output.map(({ name, type }) => ({ name, type: formatType(type) })),
    parameters: [...types]
      .sort(([a], [b]) => a - b)
      .map(([reference, type]) => ({ reference, type: formatType(type) })),
    adaptations,
    notes,
  };
}
