import type * as proto from '../../gen/substrait/algebra_pb.js';
import type { AdvancedExtension } from '../../gen/substrait/extensions/extensions_pb.js';
import type { NamedLambda } from '../../gen/substrait/plan_pb.js';
import type { ColumnIds } from '../../ir/column-ids.js';
import type { Column, Expression } from '../../ir/expressions.js';
import type { Limits } from '../../ir/limits.js';
import type { Relation, Window } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import type { Table } from '../../ir/table.js';
import { formatType, simpleType } from '../../ir/types.js';
import type { WindowColumn } from '../../ir/windows.js';
import type { BindScope } from '../bind/bind-scope.js';
import type { CatalogObject } from '../bind/change.js';
import type { Pace } from '../bind/pace.js';
import type { Change } from './changes/change.js';
import type { Dialect } from './dialect/dialect.js';
import { typedAs } from './dialect/untyped-null.js';
import type { Extensions } from './extensions.js';
import { invalid, required, unsupported } from './plan-errors.js';
import type { PlanParameters } from './plan-parameters.js';
import type { OpenExtension } from './relations/extension.js';
import type { Trees } from './trees.js';

export interface Catalog {
  table(names: readonly string[]): Table | undefined;
  /** What a name stands for, without opening it. */
  object?(names: readonly string[]): CatalogObject | undefined;
  /** The local files of the plan's reads, opened. */
  readonly files?: ReadonlyMap<proto.ReadRel_LocalFiles, Table>;
  /** The names of all tables, for the message about a missing one. */
  readonly names: readonly string[];
}

/** What holds for a whole plan. */
export interface Context {
  readonly catalog: Catalog;
  /** What the plan hands on to the views that it reads. The next three are taken from it. */
  readonly scope: BindScope;
  readonly ids: ColumnIds;
  readonly limits: Limits;
  readonly size: BindScope['size'];
  readonly pace: Pace;
  readonly assumeTables: boolean;
  readonly extensions: Extensions;
  readonly dialect: Dialect;
  readonly namedLambdas?: readonly NamedLambda[];
  readonly parameters: PlanParameters;
  /** Absent for an expression outside any plan. */
  readonly trees?: Trees;
  /** By their messages, in the order in which they are to be made. Absent where the catalog must not change. */
  readonly changes?: Map<object, Change>;
  readonly openExtension?: OpenExtension;
  /** The output of each anchored relation that has been bound. */
  readonly anchored: Map<number, readonly Column[]>;
  // Relations and expressions contain each other. Handlers recurse through these two, so imports form no cycle.
  readonly bindRelation: (rel: proto.Rel, place: string, context: Context, outer?: Scope) => Steps<Relation>;
  readonly bindExpression: (expression: proto.Expression, place: string, scope: Scope) => Steps<Expression>;
}

/** Where a relation stands. */
export interface Site {
  readonly context: Context;
  readonly place: string;
  readonly anchor?: number;
  /** The row of the enclosing query, inside a subquery. */
  readonly outer?: Scope;
}

/** The row that a relation's expressions read. */
export interface Scope extends Site {
  /** Takes a window function's call, where one may stand. */
  readonly addWindow?: (ordering: Pick<Window, 'partitions' | 'sorts'>, added: WindowColumn) => void;
  readonly columns: readonly Column[];
  /** The left row of a lateral join, which is no subquery boundary: only its anchor reaches it. */
  readonly lateral?: boolean;
  /** The parameters of the enclosing lambdas, innermost first. */
  readonly lambdas?: readonly (readonly Column[])[];
  /** The anchors of the named lambdas being bound, to catch one that refers to itself. */
  readonly expanding?: readonly number[];
}

/** A relation's output as expressions over `input`. An emit then chooses among them without a second projection. */
export interface Selection {
  readonly kind: 'selection';
  readonly input: Relation;
  readonly fields: readonly Expression[];
  readonly names?: readonly string[];
}

/** A handler for some members of a oneof. A member that has none is refused by name. */
export type Handlers<Choice extends { case?: string; value?: unknown }, Rest extends unknown[], Result> = {
  readonly [Member in Choice as Member['case'] & string]?: (value: Member['value'], ...rest: Rest) => Result;
};

/** The handler for the member that is set, to be called with that member's value. */
export function handlerFor<Choice extends { case?: string; value?: unknown }, Rest extends unknown[], Result>(
  handlers: Handlers<Choice, Rest, Result>,
  choice: Choice,
  noun: string,
  place: string,
): (value: Choice['value'], ...rest: Rest) => Result {
  if (choice.case === undefined) throw invalid(`the ${noun} is empty`, place, 'nothing', `a kind of ${noun}`);
  const byName = handlers as Partial<Record<string, (value: Choice['value'], ...rest: Rest) => Result>>;
  const handler = byName[choice.case];
  if (handler === undefined) throw unsupported(`the ${noun} "${choice.case}"`, `${place}.${choice.case}`);
  return handler;
}

export function scopeOf(site: Site, columns: readonly Column[], addWindow?: Scope['addWindow']): Scope {
  // Field by field: V8 is slow to add fields to a spread object.
  const { context, place, anchor, outer } = site;
  return { context, place, anchor, outer, columns, addWindow };
}

/** Binds the input in the field `name` of the relation at `site`. */
export function bindInput(rel: proto.Rel | undefined, name: string, { context, place, outer }: Site): Steps<Relation> {
  return context.bindRelation(required(rel, `${place}.${name}`, 'a relation'), `${place}.${name}`, context, outer);
}

export function bindValue(expression: proto.Expression | undefined, place: string, scope: Scope): Steps<Expression> {
  return scope.context.bindExpression(required(expression, place, 'an expression'), place, scope);
}

export function* bindCondition(
  expression: proto.Expression | undefined,
  place: string,
  scope: Scope,
): Steps<Expression> {
  return checkCondition(yield* bindValue(expression, place, scope), place);
}

export function checkCondition(expression: Expression, place: string): Expression {
  const condition = typedAs(expression, simpleType('bool'));
  if (condition.type.kind === 'bool') return condition;
  throw invalid('a condition has the wrong type', place, formatType(condition.type), 'bool');
}

/** An enhancement changes what a plan means, so it cannot be passed over as an optimization can. */
export function refuseEnhancement(extension: AdvancedExtension | undefined, place: string): void {
  if (extension?.enhancement === undefined) return;
  throw unsupported(`the enhancement "${extension.enhancement.typeUrl}"`, `${place}.enhancement`);
}
