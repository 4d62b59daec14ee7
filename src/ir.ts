// `millrace/ir`: the checked plan as data, and what a rule needs to read and build it.
// `call` and `aggregateCall` cannot wait for code to load.
import './kernels/library/library.js';

export { formatRelation } from './compiler/explain/format-relation.js';
export type { OptimizerHooks, RuleStage, UserRule } from './compiler/optimize/hooks.js';
export { RULE_NAMES } from './compiler/optimize/optimize.js';
export { rewriteExpressions, rewriteUp } from './compiler/optimize/rule.js';
export { newColumn } from './ir/column-ids.js';
export { and, columnRef, conditional, conjuncts, inList, literal, or } from './ir/expressions.js';
export type {
  AnySubquery,
  Call,
  Column,
  ColumnRef,
  Conditional,
  Expression,
  InList,
  Literal,
  Logical,
  Parameter,
  ScalarSubquery,
  Try,
} from './ir/expressions.js';
export { parseType } from './ir/parse-type.js';
export {
  aggregate,
  fetchRows,
  filter,
  join,
  orderBy,
  passThrough,
  project,
  selectK,
  union,
  values,
} from './ir/relations.js';
export type {
  Aggregate,
  AggregateCall,
  Assignment,
  Fetch,
  Filter,
  Join,
  JoinKey,
  JoinType,
  Measure,
  OrderBy,
  Project,
  Relation,
  Reuse,
  Scan,
  SelectK,
  SortKey,
  Union,
  Unnest,
  Values,
  Window,
  With,
} from './ir/relations.js';
export { type DataType, type Field, formatType } from './ir/types.js';
export type { Value } from './ir/values.js';
export { canFail, childrenOf, columnsRead, mapChildren } from './ir/walk-expression.js';
export { expressionsOf, inputsOf, mapExpressions, mapInputs } from './ir/walk-relation.js';
export type { Frame, FrameBound, WindowCall, WindowColumn } from './ir/windows.js';
export { aggregateCall, call } from './kernels/calls.js';
export { cast } from './kernels/coerce.js';
