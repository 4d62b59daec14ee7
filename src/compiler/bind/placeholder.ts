import type { Expression } from '../../ir/expressions.js';
import type { DataType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';

interface Use {
  readonly type: DataType;
  readonly place: string;
}

export interface DynamicParameter extends Use {
  readonly kind: 'dynamic';
  readonly reference: number;
  /** The plan's own value for it, if it has one. */
  readonly binding?: Value;
}

export interface ContextVariable extends Use {
  readonly kind: 'current_timestamp' | 'current_date' | 'current_timezone';
}

/** A place where a plan uses a value that is settled only when it runs. */
export type Placeholder = DynamicParameter | ContextVariable;

/** Decides what stands in that place: a literal or a `parameter`, of the placeholder's type. */
export type ResolvePlaceholder = (placeholder: Placeholder) => Expression;

export function nameOf(placeholder: Placeholder): string {
  return placeholder.kind === 'dynamic' ? `$${placeholder.reference}` : placeholder.kind;
}
