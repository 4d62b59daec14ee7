import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { columnRef, newColumn } from '../../../ir/expressions.js';
import { aggregate, type Assignment, type Measure } from '../../../ir/relations.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { bindInput, bindValue, scopeOf, type Selection, type Site } from '../context.js';
import { inlineKeys, type Placed, placeEach } from '../dialect/old-fields.js';
import { bindMeasure } from '../expressions/calls.js';
import { fieldAt, invalid, unsupported } from '../plan-errors.js';

export function bindAggregate(rel: proto.AggregateRel, site: Site): Selection {
  const input = bindInput(rel.input, 'input', site);
  const scope = scopeOf(site, input.columns);

  const keys = new Map<string, Assignment>();
  const keyColumns = groupingKeys(rel, site).map(([message, place]) => {
    const expression = bindValue(message, place, scope);
    const identity = expressionKey(expression);
    const name = expression.kind === 'column' ? expression.name : 'key';
    if (keys.has(identity)) site.context.dialect.note('repeatedKeys');
    else keys.set(identity, { column: newColumn(name, expression.type), expression });
    return keys.get(identity)!.column;
  });

  const measures = rel.measures.map((measure, i): Measure => {
    const call = bindMeasure(measure, `${site.place}.measures[${i}]`, scope);
    return { column: newColumn(call.fn.name, call.type), call };
  });
  const columns = [...keyColumns, ...measures.map(({ column }) => column)];
  if (columns.length === 0) throw invalid('an aggregate has no output', site.place, 'nothing', 'a key or a measure');
  return { kind: 'selection', input: aggregate(input, [...keys.values()], measures), fields: columns.map(columnRef) };
}

/** The keys of the one grouping, in output order. */
function groupingKeys(rel: proto.AggregateRel, { place, context }: Site): Placed<proto.Expression>[] {
  if (rel.groupings.length > 1) throw unsupported('more than one grouping set', `${place}.groupings`);
  const grouping = rel.groupings.at(0);
  const inline = grouping && inlineKeys(grouping, `${place}.groupings[0]`, context.dialect);
  if (inline) return inline;

  const keys = placeEach(rel.groupingExpressions, `${place}.groupingExpressions`);
  const references = grouping?.expressionReferences ?? [];
  const used = references.map((index, i) => fieldAt(keys, index, `${place}.groupings[0].expressionReferences[${i}]`));
  const unused = keys.find((key) => !used.includes(key));
  if (unused) throw invalid('a grouping expression is in no grouping', unused[1]);
  if (grouping && keys.length === 0) context.dialect.note('emptyGrouping');
  return keys;
}
