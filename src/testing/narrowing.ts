import { Anchors } from '../compiler/export/anchors.js';
import { writeType } from '../compiler/export/write-type.js';
import { forEachRelation } from '../compiler/optimize/plan/subqueries.js';
import { LIBRARY_URN } from '../compiler/substrait/dialect/extension-origin.js';
import { findMessages } from '../compiler/substrait/find-messages.js';
import * as proto from '../gen/substrait/algebra_pb.js';
import type { Plan } from '../gen/substrait/plan_pb.js';
import { MillraceError } from '../ir/errors.js';
import type { Call, Expression } from '../ir/expressions.js';
import type { AggregateCall, Relation } from '../ir/relations.js';
import type { DataType } from '../ir/types.js';
import { childrenOf } from '../ir/walk-expression.js';
import { expressionsOf } from '../ir/walk-relation.js';
import type { WindowCall } from '../ir/windows.js';
import type { Typing } from '../kernels/define.js';
import type { Narrowing, RelationName } from './arbitraries/context.js';
import type { CaseSettings } from './case-options.js';
import { arrowTableOf, tablesRead, writePiece, writeWhole } from './write-case.js';

const RELATION_MEMBERS: Readonly<Record<string, RelationName | undefined>> = {
  ...{ filter: 'filter', join: 'join', cross: 'cross', aggregate: 'aggregate' },
  ...{ sort: 'sort', fetch: 'fetch', set: 'union', reference: 'reference' },
};

/** Writing adds casts and calls of its own, so a plan is judged both as it is generated and as it is written. */
export function narrowingOf(settings: CaseSettings): Narrowing {
  const { relations, joins, types, order } = settings;
  const admitsType = (type: DataType): boolean => kindsIn(type).every((kind) => types.some((one) => one.kind === kind));
  const admitsInPlan = (type: DataType): boolean => type.kind === 'bool' || admitsType(type);
  const members = new Set(['bool', ...types.map((type) => writeType(type, new Anchors()).kind.case)]);
  const admits = (relation: Relation, write: () => Plan): boolean => {
    if (!fitsAsGenerated(relation, settings, admitsInPlan)) return false;
    try {
      return fitsAsWritten(write(), settings, members);
    } catch (error) {
      if (error instanceof MillraceError && error.code === 'unsupported') return false;
      throw error;
    }
  };
  return {
    ...{ relations, joins, admitsType, keepsOrder: order === 'millrace', simplestType: types[0] },
    admits: (relation, context) => admits(relation, () => writePiece(relation, context)),
    admitsPlan: (root, { tables }) => admits(root, () => writeWhole(root)) && tablesRead(root, tables).every(fitsArrow),
  };
}

/** The longest intervals have more digits than an Arrow duration. */
export function fitsArrow(data: Parameters<typeof arrowTableOf>[0]): boolean {
  try {
    arrowTableOf(data);
    return true;
  } catch (error) {
    if (error instanceof MillraceError) return false;
    throw error;
  }
}

function fitsAsGenerated(root: Relation, settings: CaseSettings, admitsType: (type: DataType) => boolean): boolean {
  const fitsCall = (call: Call | AggregateCall | WindowCall): boolean => settings.functionOptions || hasDefaults(call);
  const fitsExpression = (expression: Expression): boolean =>
    admitsType(expression.type) &&
    (expression.kind !== 'call' || fitsCall(expression)) &&
    childrenOf(expression).every(fitsExpression);
  let fits = true;
  forEachRelation(root, (node) => {
    const calls = node.kind === 'aggregate' ? node.measures : node.kind === 'window' ? node.calls : [];
    fits &&=
      (node.kind !== 'join' || settings.joins.includes(node.type)) &&
      node.columns.every(({ type }) => admitsType(type)) &&
      calls.every(({ call }) => fitsCall(call)) &&
      expressionsOf(node).every(fitsExpression);
  });
  return fits;
}

function fitsAsWritten(plan: Plan, settings: CaseSettings, typeMembers: ReadonlySet<string | undefined>): boolean {
  const casts = findMessages(plan, proto.Expression_CastSchema);
  const windows = findMessages(plan, proto.Expression_WindowFunctionSchema);
  const scalars = findMessages(plan, proto.Expression_ScalarFunctionSchema);
  const calls = [...scalars, ...windows, ...findMessages(plan, proto.AggregateFunctionSchema)];
  const relations = findMessages(plan, proto.RelSchema).map(({ relType }) => RELATION_MEMBERS[relType.case!]);
  if (windows.length > 0) relations.push('window');
  if (findMessages(plan, proto.ReadRel_VirtualTableSchema).length > 0) relations.push('virtual_table');
  const functions = plan.extensions.flatMap(({ mappingType }) =>
    mappingType.case === 'extensionFunction' ? [mappingType.value.name.split(':')[0]] : [],
  );
  if (casts.length > 0) functions.push('cast');
  const types = [...casts.map(({ type }) => type), ...calls.map(({ outputType }) => outputType)];
  return (
    // No other engine has our library.
    plan.extensionUrns.every(({ urn }) => urn !== LIBRARY_URN) &&
    relations.every((name) => name === undefined || settings.relations.has(name)) &&
    functions.every(settings.allowsFunction) &&
    types.every((type) => typeMembers.has(type?.kind.case))
  );
}

/** The first value of an option is its default. An enum argument is no option, although the IR holds it as one. */
function hasDefaults({ fn, options }: Call | AggregateCall | WindowCall): boolean {
  const { options: known = {}, enums = [] } = (typeof fn === 'string' ? {} : fn) as Pick<Typing, 'options' | 'enums'>;
  return Object.entries(options).every(([name, value]) => enums.includes(name) || known[name]?.[0] === value);
}

function kindsIn(type: DataType): DataType['kind'][] {
  if (type.kind === 'list') return ['list', ...kindsIn(type.element)];
  if (type.kind === 'map') return ['map', ...kindsIn(type.key), ...kindsIn(type.value)];
  return [type.kind, ...(type.kind === 'struct' ? type.fields.flatMap((field) => kindsIn(field.type)) : [])];
}
