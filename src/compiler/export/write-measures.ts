import type { MessageInitShape } from '@bufbuild/protobuf';
import * as proto from '../../gen/substrait/algebra_pb.js';
import { AggregationPhase } from '../../gen/substrait/common_pb.js';
import type { ColumnIds } from '../../ir/column-ids.js';
import { type Column, columnRef, conjuncts, type Expression } from '../../ir/expressions.js';
import { type Aggregate, values, type Window } from '../../ir/relations.js';
import type { FrameBound, WindowCall } from '../../ir/windows.js';
import { constantValue } from '../lower/constant-value.js';
import { type ExpressionMessage, inexpressible, type RelMessage, type Scope, type Site } from './context.js';
import { describe, type Match, matchSignature, type Request } from './match-signature.js';
import { Operands } from './operands.js';
import { type AddMeasure, standardMeasure } from './standard-measure.js';
import { matchUserCall } from './user-call.js';
import { writeExpression, writeInvocation, writeSorts } from './write-expression.js';
import { projected, projectMessages } from './write-project.js';

type Bound = MessageInitShape<typeof proto.Expression_WindowFunction_BoundSchema>;
type Aggregation = ReturnType<typeof writeInvocation> & {
  phase: AggregationPhase;
  invocation: proto.AggregateFunction_AggregationInvocation;
};

const { AggregateFunction_AggregationInvocation: Invocations, Expression_WindowFunction_BoundsType: Units } = proto;

export function writeAggregate({ input, keys, measures: calls }: Aggregate, site: Site): RelMessage {
  const { context } = site;
  if (keys.length + calls.length === 0) return context.writeRelation(values([], [[]]), site);
  const operands = new Operands(context.ids, input.columns);
  const scope = { ...site, columns: operands.columns };
  const columns = keys.map(({ column }) => column);
  const results: Expression[] = columns.map(columnRef);
  const measures: MessageInitShape<typeof proto.AggregateRel_MeasureSchema>[] = [];
  for (const { call } of calls) {
    const isFiltered = conjuncts(call.filter).length > 0;
    const add: AddMeasure = (request, found) => {
      // A filter guards the arguments, so they cannot be computed ahead of it.
      const match = found && !isFiltered ? { ...found, args: operands.plainArguments(found.args) } : found;
      measures.push({
        measure: { ...aggregation(request, match, call.distinct, scope), sorts: writeSorts(call.sorts, scope) },
        filter: isFiltered ? writeExpression(call.filter, scope) : undefined,
      });
      return addColumn(site.context.ids, columns, request);
    };
    results.push(standardMeasure(call, add));
  }
  const groupingExpressions = keys.map(({ expression }) => writeExpression(operands.plain(expression), scope));
  const value = {
    input: projected(context.writeRelation(input, site), operands.expressions, { ...site, columns: input.columns }),
    groupingExpressions,
    groupings: keys.length > 0 ? [{ expressionReferences: [...keys.keys()] }] : [],
    measures,
  };
  return projected({ relType: { case: 'aggregate', value } }, results, { ...site, columns });
}

/** As window functions in a project, which more consumers take than the window relation. */
export function writeWindow({ input, partitions, sorts, calls }: Window, site: Site): RelMessage {
  const scope = { ...site, columns: input.columns };
  const columns = [...input.columns];
  const results: Expression[] = columns.map(columnRef);
  const written = results.map((column) => writeExpression(column, scope));
  for (const { call } of calls) {
    const { fn, frame } = call;
    const add: AddMeasure = (request, match) => {
      const value = {
        ...aggregation(request, match, call.distinct, scope),
        partitions: partitions.map((key) => writeExpression(key, scope)),
        sorts: writeSorts(sorts, scope),
        boundsType: frame.unit === 'rows' ? Units.ROWS : Units.RANGE,
        lowerBound: writeBound(frame.lower, scope),
        upperBound: writeBound(frame.upper, scope),
      };
      written.push({ rexType: { case: 'windowFunction', value } } satisfies ExpressionMessage);
      return addColumn(site.context.ids, columns, request);
    };
    results.push(typeof fn === 'string' ? positional(fn, call, add) : standardMeasure({ ...call, fn }, add));
  }
  const rows = projectMessages(site.context.writeRelation(input, site), input.columns.length, written);
  return projected(rows, results, { ...site, columns });
}

function positional(name: string, call: WindowCall, add: AddMeasure): Expression {
  const request = { ...call, fn: { name } };
  const match = matchSignature(request);
  if (!match) throw inexpressible(describe(request));
  return add(request, match);
}

function aggregation(request: Request, match: Match | undefined, distinct: boolean, scope: Scope): Aggregation {
  return {
    ...writeInvocation(match ?? matchUserCall(request, scope.context), request.type, scope),
    phase: AggregationPhase.INITIAL_TO_RESULT,
    invocation: distinct ? Invocations.DISTINCT : Invocations.ALL,
  };
}

function addColumn(ids: ColumnIds, columns: Column[], { fn, type }: Request): Expression {
  const column = ids.column(fn.name, type);
  columns.push(column);
  return columnRef(column);
}

function writeBound({ kind, offset }: FrameBound, scope: Scope): Bound {
  if (!offset) return { kind: { case: kind === 'current' ? 'currentRow' : 'unbounded', value: {} } };
  const count = offset.type.kind === 'i64' ? constantValue(offset, scope.context.limits) : undefined;
  if (count === 0n) return writeBound({ kind: 'current' }, scope);
  const value =
    typeof count === 'bigint' && count > 0n ? { offset: count } : { offsetExpr: writeExpression(offset, scope) };
  return { kind: { case: kind, value } };
}
