import { create } from '@bufbuild/protobuf';
import { ExecutionBehavior_VariableEvaluationMode, type Plan, PlanSchema } from '../../gen/substrait/plan_pb.js';
import { ColumnIds } from '../../ir/column-ids.js';
import { CompileContext } from '../../ir/compile-context.js';
import { columnRef, conditional, type Expression, literal, TRUE } from '../../ir/expressions.js';
import type { Query } from '../../ir/relations.js';
import { atOnce, type Steps } from '../../ir/steps.js';
import { type DataType, formatType, isFloat, isText, rangeOf, sameType, withNullable } from '../../ir/types.js';
import { fromInteger, type Value } from '../../ir/values.js';
import { call } from '../../kernels/calls.js';
import type { ResolvePlaceholder } from '../bind/placeholder.js';
import { select } from '../lower/select.js';
import { bindingSteps } from '../substrait/bind-plan.js';
import { Anchors } from './anchors.js';
import { Backlog } from './backlog.js';
import { type Context, inexpressible, type Surroundings } from './context.js';
import { writeRelation } from './write-relation.js';
import { namesOf } from './write-type.js';

const ABOVE_ALL_IDS = 2 ** 40;

const VERSION = { majorNumber: 0, minorNumber: 108, patchNumber: 0, producer: 'millrace' };

/** A plan that passes strict mode and has the query's schema. It is read back to make sure of both. */
export function* writingSteps(
  { root, output }: Query,
  surroundings: Surroundings,
  context: CompileContext,
): Steps<Plan> {
  const plan = yield* assemble({ root, output }, surroundings, context);
  const derived = yield* outputOf(plan, surroundings, context);
  for (const [i, { name, type }] of output.entries()) {
    if (!sameType(derived[i].type, type)) throw inexpressible(`the column "${name}" of type ${formatType(type)}`);
  }
  if (output.every(({ type }, i) => type.nullable === derived[i].type.nullable)) return plan;
  const columns = root.columns.map((column, i) =>
    withNullability(columnRef({ ...column, type: derived[i].type }), output[i].type),
  );
  return yield* assemble({ root: select(context.ids, root, columns), output }, surroundings, context);
}

/** The same at once, for a query whose ids come from no statement. */
export function writePlan(query: Query, surroundings: Surroundings): Plan {
  return atOnce(
    writingSteps(query, surroundings, new CompileContext(undefined, undefined, new ColumnIds(ABOVE_ALL_IDS))),
  );
}

function* assemble({ root, output }: Query, surroundings: Surroundings, { ids, limits }: CompileContext): Steps<Plan> {
  const context: Context = {
    ...surroundings,
    ids,
    limits,
    backlog: new Backlog(),
    anchors: new Anchors(),
    subtrees: [],
    shared: new Map(),
    writeRelation,
  };
  const input = writeRelation(root, { context });
  yield* context.backlog.finish();
  return create(PlanSchema, {
    version: VERSION,
    ...context.anchors.declarations,
    relations: [
      ...context.subtrees.map((value) => ({ relType: { case: 'rel', value } as const })),
      { relType: { case: 'root', value: { input, names: namesOf(output) } } },
    ],
    executionBehavior: { variableEvalMode: ExecutionBehavior_VariableEvaluationMode.PER_PLAN },
  });
}

function* outputOf(plan: Plan, { functions }: Surroundings, context: CompileContext): Steps<Query['output']> {
  const catalog = { names: [], table: () => undefined };
  const placeholders: ResolvePlaceholder = ({ kind, type }) => context.ids.parameter(kind, type);
  const options = { assumeTables: true, strict: true, functions, placeholders, context };
  return (yield* bindingSteps(plan, catalog, options)).query.output;
}

/** Substrait derives nullability, so only an expression can state it. Neither alternative here is ever taken. */
function withNullability(column: Expression, type: DataType): Expression {
  if (column.type.nullable === type.nullable) return column;
  if (type.nullable) return conditional([{ when: TRUE, then: column }], literal(null, type));
  return call('coalesce', [column, literal(someValue(type), withNullable(type, false))]);
}

function someValue(type: DataType): Value {
  if (rangeOf(type)) return fromInteger(0n, type);
  if (isFloat(type)) return 0;
  if (isText(type)) return ' '.repeat(type.kind === 'fixedchar' ? type.length : 0);
  switch (type.kind) {
    case 'bool':
      return false;
    case 'struct':
      return type.fields.map((field) => someValue(field.type));
    case 'list':
    case 'map':
      return [];
    case 'interval_compound':
      return [0, 0n];
    default:
      return new Uint8Array('length' in type ? type.length : type.kind === 'uuid' ? 16 : 0);
  }
}
