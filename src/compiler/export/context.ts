import type { MessageInitShape } from '@bufbuild/protobuf';
import type * as proto from '../../gen/substrait/algebra_pb.js';
import type { ColumnIds } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import type { Column } from '../../ir/expressions.js';
import type { Limits } from '../../ir/limits.js';
import type { Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { UserFunctions } from '../../kernels/user-functions.js';
import type { Placeholder } from '../bind/placeholder.js';
import type { Anchors } from './anchors.js';
import type { Backlog } from './backlog.js';

export type RelMessage = MessageInitShape<typeof proto.RelSchema>;
export type ExpressionMessage = MessageInitShape<typeof proto.ExpressionSchema>;
export type TableSource = NonNullable<MessageInitShape<typeof proto.ReadRelSchema>['readType']>;

/** What IR does not say about the things outside it. */
export interface Surroundings {
  /** Where a consumer finds the table. It throws for one that has no such place. */
  sourceOf(table: Table): TableSource;
  readonly functions?: UserFunctions;
  /** By the id of the parameter that stands for each. */
  readonly placeholders?: ReadonlyMap<number, Placeholder>;
}

/** The state of writing one plan. */
export interface Context extends Surroundings {
  readonly ids: ColumnIds;
  readonly limits: Limits;
  readonly anchors: Anchors;
  readonly backlog: Backlog;
  /** The relation trees that come before the root. */
  readonly subtrees: RelMessage[];
  /** By the id of their `with`. One without an ordinal is written out at each use. */
  readonly shared: Map<number, { readonly definition: Relation; readonly ordinal?: number }>;
  /** The output has the relation's columns, in order. */
  writeRelation(relation: Relation, site: Site): RelMessage;
}

export interface Site {
  readonly context: Context;
  /** The row of the enclosing query or lateral join. */
  readonly outer?: Scope;
}

/** What an expression can read. */
export interface Scope extends Site {
  readonly columns: readonly Column[];
  /** Set for the left row of a lateral join. */
  readonly anchor?: number;
  /** The parameters of the enclosing lambdas, innermost first. */
  readonly lambdas?: readonly (readonly Column[])[];
}

export function inexpressible(what: string, place?: string): MillraceError {
  return new MillraceError('unsupported', `${what} cannot be written as Substrait`, { place });
}
