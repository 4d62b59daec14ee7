import { create } from '@bufbuild/protobuf';
import * as proto from '../../../gen/substrait/algebra_pb.js';
import { DynamicParameterSchema } from '../../../gen/substrait/common_pb.js';
import { type Plan, PlanRelSchema } from '../../../gen/substrait/plan_pb.js';
import { columnRef, literal } from '../../../ir/expressions.js';
import { type Relation, values } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { formatType, sameType } from '../../../ir/types.js';
import { cast } from '../../../kernels/coerce.js';
import type { Defaults } from '../../bind/change.js';
import { findByName } from '../../bind/names.js';
import { collectSteps } from '../../bind/pace.js';
import { constantValue } from '../../lower/constant-value.js';
import { scanAll } from '../../lower/scan-all.js';
import { select } from '../../lower/select.js';
import { bindInput, type Site } from '../context.js';
import { bindLiteral } from '../expressions/literal.js';
import { findMessages, indexMessages } from '../find-messages.js';
import { badChoice, count, invalid, required, unsupported, WidthError } from '../plan-errors.js';
import { treesReached } from '../result-tree.js';
import { type Edit, recordChange } from './change.js';
import {
  assignable,
  bindTableSchema,
  bindTarget,
  refuseUnlessInMemory,
  type TableSchema,
  type Target,
  writable,
} from './target.js';

const { DdlRel_DdlOp: Op, DdlRel_DdlObject: Kind } = proto;

/** Outputs no columns and no rows. */
export function* bindDdl(rel: proto.DdlRel, site: Site): Steps<Relation> {
  const { place } = site;
  if (!rel.op || !(rel.op in Op)) throw badChoice('DDL operation', rel.op, `${place}.op`);
  if (!rel.object || !(rel.object in Kind)) throw badChoice('DDL object', rel.object, `${place}.object`);
  yield* recordChange(rel, site, function* () {
    const target = bindTarget(rel.writeType, site);
    return { name: target.name, edit: yield* editOf(rel, target, site) };
  });
  return values([], []);
}

function* editOf(rel: proto.DdlRel, target: Target, site: Site): Steps<Edit> {
  const { existing, name, place } = target;
  const noun = rel.object === Kind.VIEW ? 'view' : 'table';
  if (existing !== undefined) {
    if (rel.op === Op.CREATE) throw invalid(`"${name}" already exists`, place);
    const found = existing.kind === 'view' ? 'view' : 'table';
    if (found !== noun) throw invalid(`"${name}" is a ${found}`, place, `a ${found}`, `a ${noun}`);
  } else if ((rel.op === Op.DROP || rel.op === Op.ALTER) && !site.context.assumeTables) {
    throw invalid(`unknown ${noun}`, place, `"${name}"`, `a registered ${noun}`);
  }
  if (rel.op === Op.DROP || rel.op === Op.DROP_IF_EXIST) return { kind: existing ? 'drop' : 'nothing' };
  return noun === 'view' ? yield* defineView(rel, site) : yield* defineTable(rel, target, site);
}

function* defineTable(rel: proto.DdlRel, target: Target, site: Site): Steps<Edit> {
  if (rel.viewDefinition) throw invalid('a table has a view definition', `${site.place}.viewDefinition`);
  refuseUnlessInMemory(target);
  const schema = yield* bindTableSchema(rel.tableSchema, site);
  const { fields } = schema;
  const defaults = yield* bindDefaults(rel, schema, site);
  if (rel.op === Op.ALTER)
    return { kind: 'store', fields, defaults, rows: alteredRows(target, schema, defaults, site) };
  const columns = fields.map(({ name, type }) => site.context.ids.column(name, type));
  return { kind: 'store', fields, defaults, rows: values(columns, []) };
}

/** A null for a column that is not nullable says that it has no default. */
function* bindDefaults(
  { tableDefaults }: proto.DdlRel,
  { fields }: TableSchema,
  site: Site,
): Steps<Defaults | undefined> {
  const place = `${site.place}.tableDefaults`;
  const written = tableDefaults?.fields ?? [];
  if (written.length === 0) return undefined;
  if (written.length !== fields.length) {
    throw invalid('the defaults do not fit the columns', place, count(written.length, 'value'), `${fields.length}`);
  }
  return yield* collectSteps(fields, function* ({ type }, i) {
    const at = `${place}.fields[${i}]`;
    const value = constantValue(
      assignable(yield* bindLiteral(written[i], at, site.context), type, at, site),
      site.context.limits,
    );
    if (value === undefined) throw invalid('a default does not fit its column', at, undefined, formatType(type));
    return value ?? undefined;
  });
}

/**
 * The plan gives only the schema after the change. Columns are kept by name, and new ones get their default. Among as
 * many columns as before, a new name with the position and type of one that has gone is a renaming.
 */
function alteredRows(target: Target, schema: TableSchema, defaults: Defaults | undefined, site: Site): Relation {
  const before = scanAll(site.context.ids, writable(target, schema, site).table);
  const oldNames = before.columns.map(({ name }) => name);
  const kept = schema.names.map((name) => findByName(oldNames, name));
  const cells = schema.fields.map(({ type }, i) => {
    const renamed = kept.length === oldNames.length && !kept.includes(i) && sameType(type, before.columns[i].type);
    const source = kept[i] < 0 && renamed ? i : kept[i];
    if (source < 0) return literal(defaults?.[i] ?? null, type);
    return cast(columnRef(before.columns[source]), type, `${schema.place}.struct.types[${i}]`);
  });
  return select(site.context.ids, before, cells, schema.names);
}

function* defineView(rel: proto.DdlRel, site: Site): Steps<Edit> {
  const { place, context } = site;
  if (rel.tableDefaults?.fields.some(({ literalType }) => literalType.case !== 'null')) {
    throw unsupported('a default value in a view', `${place}.tableDefaults`);
  }
  const definition = required(rel.viewDefinition, `${place}.viewDefinition`, 'a relation');
  const { columns } = yield* bindInput(definition, 'viewDefinition', {
    place,
    context: { ...context, changes: undefined },
  });
  const plan = yield* planOf(definition, context.trees!.plan);
  if (findMessages(plan, DynamicParameterSchema).length > 0) {
    throw unsupported('a dynamic parameter in a view', `${place}.viewDefinition`);
  }
  if (rel.tableSchema === undefined) return { kind: 'view', definition: plan };
  const { fields } = yield* bindTableSchema(rel.tableSchema, site);
  if (columns.length !== fields.length) {
    const found = count(columns.length, 'column');
    throw new WidthError('the view does not fit its schema', `${place}.viewDefinition`, found, `${fields.length}`);
  }
  columns.forEach((column, i) => assignable(columnRef(column), fields[i].type, `${place}.viewDefinition`, site));
  return { kind: 'view', definition: plan, fields };
}

/** A plan whose last tree is the definition. Of the others it keeps those that the definition reaches. */
function* planOf(definition: proto.Rel, plan: Plan): Steps<Plan> {
  const last = create(PlanRelSchema, { relType: { case: 'rel', value: definition } });
  const relations = [...plan.relations, last];
  yield* indexMessages({ ...plan, relations });
  const reached = treesReached({ ...plan, relations }, plan.relations.length);
  return { ...plan, relations: relations.map((tree, i) => (reached.has(i) ? tree : create(PlanRelSchema))) };
}
