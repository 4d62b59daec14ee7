import { equals } from '@bufbuild/protobuf';
import * as proto from '../../../gen/substrait/algebra_pb.js';
import { type Column, columnRef, type Expression } from '../../../ir/expressions.js';
import { checkLimit } from '../../../ir/limits.js';
import { aggregate, type Assignment, type Measure, type Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { andThen, collectSteps } from '../../bind/pace.js';
import { bindInput, bindValue, type Scope, scopeOf, type Selection, type Site } from '../context.js';
import { groupingMask, type Groups } from '../dialect/grouping-calls.js';
import { distinctKeys, hasGroupingId, outputKeys, withGroupingId } from '../dialect/grouping-id.js';
import { markSetIndex } from '../dialect/index-columns.js';
import { inlineKeys, type Placed, placeEach } from '../dialect/old-fields.js';
import { groupKey } from '../dialect/signed-zeros.js';
import { bindInvocation, bindMeasure } from '../expressions/calls.js';
import { type GroupingSet, groupingSets } from '../grouping-sets.js';
import { fieldAt, invalid } from '../plan-errors.js';

export function* bindAggregate(rel: proto.AggregateRel, site: Site): Steps<Selection> {
  checkLimit(
    'groupingSets',
    rel.groupings.length,
    'an aggregate has too many grouping sets',
    site.place,
    site.context.limits,
  );
  const input = yield* bindInput(rel.input, 'input', site);
  const scope = scopeOf(site, input.columns);
  if (rel.groupings.length > 1) return yield* bindGroupingSets(rel, input, scope);

  const keys = new Map<string, Assignment>();
  const keyColumns: Column[] = [];
  for (const [message, place] of outputKeys(groupingKeys(rel, site), site.context)) {
    const expression = yield* bindValue(message, place, scope);
    const identity = expressionKey(expression);
    if (!keys.has(identity)) keys.set(identity, keyFor(expression, site));
    else if (rel.groupingExpressions.length === 0) site.context.dialect.note('repeatedKeys');
    keyColumns.push(keys.get(identity)!.column);
  }

  const measures = yield* bindMeasures(rel, scope);
  const assignments = [...keys.values()];
  const groups = { keys: assignments.map(({ expression }) => expression), sets: [assignments.map((_, i) => i)] };
  const results = measures.map(({ column }) => columnRef(column));
  const outputs = keyColumns.map((column) => groupKey(columnRef(column), site.context.dialect));
  const fields = [...outputs, ...(yield* withGroupingCalls(results, rel, groups, scope))];
  if (fields.length === 0) throw invalid('an aggregate has no output', site.place, 'nothing', 'a key or a measure');
  return { kind: 'selection', input: aggregate(input, assignments, measures), fields };
}

function* bindGroupingSets(rel: proto.AggregateRel, input: Relation, scope: Scope): Steps<Selection> {
  const { dialect } = scope.context;
  const hasId = hasGroupingId(rel, dialect);
  const { keys, sets } = hasId ? distinctKeys(setsOf(rel, scope), scope) : setsOf(rel, scope);
  const assignments = yield* collectSteps(keys, ([message, place]) =>
    andThen(bindValue(message, place, scope), (key) => keyFor(key, scope)),
  );
  const groups = groupingSets(scope.context.ids, input, assignments, sets, yield* bindMeasures(rel, scope));
  const index = groups.columns[groups.columns.length - 1];
  if (!hasId) markSetIndex(index);
  const fields = hasId ? withGroupingId(groups, keys.length, sets, dialect) : groups.columns.map(columnRef);
  if (dialect.traits.omitsSetIndex && rel.common?.emitKind.case !== 'emit') {
    dialect.note('omittedSetIndex');
    fields.pop();
  }
  const results = fields.splice(keys.length + Number(hasId));
  const layout = { keys: assignments.map(({ expression }) => expression), sets, position: columnRef(index) };
  return {
    kind: 'selection',
    input: groups,
    fields: [
      ...fields.map((key) => groupKey(key, dialect)),
      ...(yield* withGroupingCalls(results, rel, layout, scope)),
    ],
  };
}

function* bindMeasures(rel: proto.AggregateRel, scope: Scope): Steps<Measure[]> {
  const measures: Measure[] = [];
  for (const [i, measure] of rel.measures.entries()) {
    if (isGroupingCall(measure, i, scope)) continue;
    const call = yield* bindMeasure(measure, `${scope.place}.measures[${i}]`, scope);
    measures.push({ column: scope.context.ids.column(call.fn.name, call.type), call });
    if (scope.context.pace.isDue()) yield;
  }
  return measures;
}

function isGroupingCall({ measure }: proto.AggregateRel_Measure, i: number, { context, place }: Scope): boolean {
  if (!context.dialect.traits.writesGroupingCalls || measure === undefined) return false;
  const { name, functions } = context.extensions.functionAt(
    measure.functionReference,
    `${place}.measures[${i}].measure`,
  );
  return name === 'grouping' && !functions;
}

/** Puts the calls of `grouping` in their places among the results of the true measures. */
function* withGroupingCalls(
  results: Expression[],
  rel: proto.AggregateRel,
  groups: Groups,
  scope: Scope,
): Steps<Expression[]> {
  const fields = [...results];
  for (const [i, measure] of rel.measures.entries()) {
    if (!isGroupingCall(measure, i, scope)) continue;
    scope.context.dialect.note('groupingCall');
    const place = `${scope.place}.measures[${i}].measure`;
    const { ids, dialect } = scope.context;
    const named = dialect.traits.groupingCallsNameKeys && groups.keys.map(({ type }) => ids.column('key', type));
    const { args } = yield* bindInvocation(
      measure.measure!,
      'aggregates',
      place,
      named ? scopeOf(scope, named) : scope,
    );
    fields.splice(i, 0, groupingMask(args, named ? { ...groups, keys: named.map(columnRef) } : groups, place));
  }
  return fields;
}

function keyFor(expression: Expression, { context }: Site): Assignment {
  return {
    column: context.ids.column(expression.kind === 'column' ? expression.name : 'key', expression.type),
    expression,
  };
}

/** The keys of several sets, in output order. Inline keys are output once each, in order of first mention. */
function setsOf(
  rel: proto.AggregateRel,
  { place, context }: Site,
): { keys: Placed<proto.Expression>[]; sets: GroupingSet[] } {
  const inline = rel.groupings.map((grouping, i) => inlineKeys(grouping, `${place}.groupings[${i}]`, context.dialect));
  const allInline = inline.some(Boolean) && rel.groupings.every((set) => set.expressionReferences.length === 0);
  const declared = allInline ? [] : placeEach(rel.groupingExpressions, `${place}.groupingExpressions`);
  const keys = [...declared];
  const positionOf = (key: Placed<proto.Expression>): number => {
    const known = keys.findIndex(([other]) => equals(proto.ExpressionSchema, other, key[0]));
    return known >= 0 ? known : keys.push(key) - 1;
  };
  const sets = rel.groupings.map(
    ({ expressionReferences }, i) =>
      inline[i]?.map(positionOf) ??
      expressionReferences.map((index, j) =>
        keys.indexOf(fieldAt(declared, index, `${place}.groupings[${i}].expressionReferences[${j}]`)),
      ),
  );
  const unused = keys.find((_, i) => !sets.some((set) => set.includes(i)));
  if (unused) throw invalid('a grouping expression is in no grouping', unused[1]);
  return { keys, sets };
}

/** The keys of the one grouping, in output order. */
function groupingKeys(rel: proto.AggregateRel, { place, context }: Site): Placed<proto.Expression>[] {
  const grouping = rel.groupings.at(0);
  const inline = grouping && inlineKeys(grouping, `${place}.groupings[0]`, context.dialect);
  if (inline) return inline;

  const keys = placeEach(rel.groupingExpressions, `${place}.groupingExpressions`);
  const references = grouping?.expressionReferences ?? [];
  const used = new Set(
    references.map((index, i) => fieldAt(keys, index, `${place}.groupings[0].expressionReferences[${i}]`)),
  );
  const unused = keys.find((key) => !used.has(key));
  if (unused) throw invalid('a grouping expression is in no grouping', unused[1]);
  return keys;
}
