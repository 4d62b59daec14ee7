import type { Expression } from '../../../ir/expressions.js';
import type { Limits } from '../../../ir/limits.js';
import type { SortKey } from '../../../ir/relations.js';
import type { DataType } from '../../../ir/types.js';
import type { ResolvePlaceholder } from '../../bind/placeholder.js';
import type { FunctionName } from './function-names.js';

/** A call with bound arguments, before an overload is chosen. */
export interface Invocation extends FunctionName {
  readonly args: readonly Expression[];
  /** The arguments before a profile changed them. */
  readonly given?: readonly Expression[];
  readonly enums: readonly string[];
  readonly options: Readonly<Record<string, readonly string[]>>;
  /** Those of the options that the plan itself gives. */
  readonly stated?: Readonly<Record<string, readonly string[]>>;
  readonly declared?: DataType;
  /** An aggregate's DISTINCT. A profile may change it. */
  readonly distinct?: boolean;
  /** An aggregate's ORDER BY, which it has not over a window. A profile may change it. */
  readonly sorts?: readonly SortKey[];
  /** The call's meaning, where a profile gives it as an expression. */
  readonly whole?: Expression;
  readonly place: string;
  /** For computing its constant arguments. */
  readonly limits: Limits;
  /** For a function that reads the query's clock. */
  readonly resolve: ResolvePlaceholder;
}
