import * as proto from '../../../gen/substrait/algebra_pb.js';
import type { ColumnIds } from '../../../ir/column-ids.js';
import { columnRef, type Expression } from '../../../ir/expressions.js';
import { aggregate, filter, type Relation, values } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import type { Table } from '../../../ir/table.js';
import { withNullable } from '../../../ir/types.js';
import { aggregateCall } from '../../../kernels/calls.js';
import { cast } from '../../../kernels/coerce.js';
import { isSteps, collectSteps } from '../../bind/pace.js';
import { withRowPositions } from '../../lower/row-positions.js';
import { select } from '../../lower/select.js';
import { bindCondition, bindInput, bindValue, scopeOf, type Site } from '../context.js';
import { badChoice, count, fieldAt, invalid, unsupported, WidthError } from '../plan-errors.js';
import { readTable } from '../relations/named-table.js';
import { standAlone } from '../trees.js';
import { type Edit, recordChange, scanModified } from './change.js';
import {
  assignable,
  bindTableSchema,
  bindTarget,
  refuseUnlessInMemory,
  storedPositions,
  storedRow,
  type TableSchema,
  type Target,
  writable,
} from './target.js';

const { WriteRel_WriteOp: Op, WriteRel_CreateMode: Create, WriteRel_OutputMode: Output } = proto;

interface Write {
  readonly rel: proto.WriteRel;
  readonly target: Target;
  readonly schema: TableSchema;
  /** The input, in the schema's types. */
  readonly rows: Relation;
  /** The columns of `rows` if the write outputs them, else none. */
  readonly shown: readonly Expression[];
  readonly site: Site;
}

const OPERATIONS: Partial<Record<proto.WriteRel_WriteOp, (write: Write) => Edit | Steps<Edit>>> = {
  [Op.INSERT]: insert,
  [Op.DELETE]: remove,
  [Op.UPDATE]: replaceRows,
  [Op.CTAS]: create,
};

export function* bindWrite(rel: proto.WriteRel, site: Site): Steps<Relation> {
  const { place } = site;
  const operation = OPERATIONS[rel.op];
  if (operation === undefined) throw badChoice('write operation', rel.op, `${place}.op`);
  if (!(rel.output in Output)) throw badChoice('output mode', rel.output, `${place}.output`);
  if (!(rel.createMode in Create)) throw badChoice('create mode', rel.createMode, `${place}.createMode`);
  const schema = yield* bindTableSchema(rel.tableSchema, site);
  const outputs = rel.output === Output.MODIFIED_RECORDS;
  const change = yield* recordChange(rel, site, function* () {
    const target = bindTarget(rel.writeType, site);
    const rows = yield* bindRows(rel, schema, site);
    const shown = outputs ? rows.columns.map(columnRef) : [];
    const result = operation({ rel, target, schema, rows, shown, site });
    const edit = isSteps(result) ? yield* result : result;
    return { name: target.name, edit, output: outputs ? schema.fields : undefined };
  });
  if (outputs) return scanModified(site.context.ids, change);
  const columns = schema.fields.map(({ name, type }) => site.context.ids.column(name, type));
  return values(columns, []);
}

/** Outputs the number of records that met the condition. */
export function* bindUpdate(rel: proto.UpdateRel, site: Site): Steps<Relation> {
  const change = yield* recordChange(rel, site, function* () {
    const target = bindTarget(rel.updateType, site);
    return { name: target.name, edit: yield* transform(rel, target, site), output: [] };
  });
  const call = aggregateCall('count', []);
  return aggregate(
    scanModified(site.context.ids, change),
    [],
    [{ column: site.context.ids.column('count', call.type), call }],
  );
}

function* bindRows(rel: proto.WriteRel, { fields, names }: TableSchema, site: Site): Steps<Relation> {
  const place = `${site.place}.input`;
  const input = yield* standAlone(yield* bindInput(rel.input, 'input', site), site);
  if (input.columns.length !== fields.length) {
    const found = count(input.columns.length, 'column');
    throw new WidthError('the input does not fit the table schema', place, found, `${fields.length}`);
  }
  const converted = input.columns.map((column, i) => assignable(columnRef(column), fields[i].type, place, site));
  return select(site.context.ids, input, converted, names);
}

function insert({ target, schema, rows, shown, site }: Write): Edit {
  const stored = writable(target, schema, site);
  const { table, defaults } = stored;
  const row = storedRow(stored, rows.columns, schema, site);
  return {
    kind: 'store',
    fields: table.fields,
    defaults,
    base: table,
    rows: select(site.context.ids, rows, [...shown, ...row]),
  };
}

function create(write: Write): Edit {
  const { rel, target, schema, rows, shown, site } = write;
  if (target.existing !== undefined) {
    if (rel.createMode === Create.IGNORE_IF_EXISTS) return { kind: 'nothing' };
    if (rel.createMode === Create.APPEND_IF_EXISTS) return insert(write);
    if (rel.createMode !== Create.REPLACE_IF_EXISTS) throw invalid(`"${target.name}" already exists`, target.place);
    refuseUnlessInMemory(target);
  }
  return {
    kind: 'store',
    fields: schema.fields,
    rows: select(site.context.ids, rows, [...shown, ...rows.columns.map(columnRef)]),
  };
}

function* remove({ target, schema, rows, site }: Write): Steps<Edit> {
  const { table } = writable(target, schema, site);
  const named = storedPositions(table, schema, site).length;
  if (named < table.fields.length) {
    throw invalid('a delete must name every column', schema.place, count(named, 'column'), `${table.fields.length}`);
  }
  const fields = schema.fields.map(({ name, type }) => ({ name, type: withNullable(type, true) }));
  return { kind: 'delete', base: table, current: yield* readTable(table, { ...schema, fields }, site), rows };
}

/** The input holds only new values and tables have no keys, so a row is known by where the input read it. */
function replaceRows({ target, schema, rows, shown, site }: Write): Edit {
  const { table } = writable(target, schema, site);
  const targets = storedPositions(table, schema, site);
  // A table that is only assumed is another object at each mention, and is never written.
  if (target.existing === undefined) return { kind: 'nothing' };
  return update(site.context.ids, table, rows, shown, targets, rows.columns.map(columnRef), `${site.place}.input`);
}

function* transform(rel: proto.UpdateRel, target: Target, site: Site): Steps<Edit> {
  const { place } = site;
  const schema = yield* bindTableSchema(rel.tableSchema, site);
  const { table } = writable(target, schema, site);
  const positions = storedPositions(table, schema, site);
  let rows = yield* readTable(table, schema, site);
  const scope = scopeOf(site, rows.columns);
  if (rel.condition) rows = filter(rows, yield* bindCondition(rel.condition, `${place}.condition`, scope));
  const targets: number[] = [];
  const newValues = yield* collectSteps(rel.transformations, function* ({ transformation, columnTarget }, i) {
    const at = `${place}.transformations[${i}]`;
    const { name, type } = fieldAt(schema.fields, columnTarget, `${at}.columnTarget`);
    if (targets.includes(positions[columnTarget])) throw invalid('a column is set twice', at, `"${name}"`);
    targets.push(positions[columnTarget]);
    return assignable(
      yield* bindValue(transformation, `${at}.transformation`, scope),
      type,
      `${at}.transformation`,
      site,
    );
  });
  const edit = update(site.context.ids, table, rows, [], targets, newValues, place);
  return { ...edit, rows: yield* standAlone(edit.rows, site) };
}

function update(
  ids: ColumnIds,
  table: Table,
  rows: Relation,
  shown: readonly Expression[],
  targets: readonly number[],
  newValues: readonly Expression[],
  place: string,
): Edit & { kind: 'update' } {
  const traced = withRowPositions(ids, rows, table);
  if (traced === undefined) {
    throw unsupported(`an update whose input rows do not each come from one reading of "${table.name}"`, place);
  }
  const stored = newValues.map((value, i) => cast(value, table.fields[targets[i]].type, place));
  const columns = [...shown, columnRef(traced.position), ...stored];
  return { kind: 'update', base: table, targets, rows: select(ids, traced.relation, columns) };
}
