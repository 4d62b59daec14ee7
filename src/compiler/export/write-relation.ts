import { JoinRel_JoinType as JoinTypes, SetRel_SetOp } from '../../gen/substrait/algebra_pb.js';
import {
  and,
  columnRef,
  conditional,
  conjuncts,
  type Expression,
  FALSE,
  literal,
  type Try,
} from '../../ir/expressions.js';
import {
  fetchRows,
  filter,
  type Join,
  type JoinKey,
  orderBy,
  type Relation,
  type Reuse,
  type Scan,
  values,
  type Values,
  type With,
} from '../../ir/relations.js';
import { isFloat, withNullable } from '../../ir/types.js';
import { inputsOf } from '../../ir/walk-relation.js';
import { call } from '../../kernels/calls.js';
import { I64 } from '../../kernels/parameters.js';
import { inexpressible, type RelMessage, type Scope, type Site } from './context.js';
import { isCatchable, writeExpression, writeSorts } from './write-expression.js';
import { writeAggregate, writeWindow } from './write-measures.js';
import { projected } from './write-project.js';
import { writeSchema } from './write-type.js';

const JOIN_TYPES: Readonly<Record<Join['type'], JoinTypes>> = {
  inner: JoinTypes.INNER,
  left: JoinTypes.LEFT,
  full: JoinTypes.OUTER,
  semi: JoinTypes.LEFT_SEMI,
  anti: JoinTypes.LEFT_ANTI,
  single: JoinTypes.LEFT_SINGLE,
  mark: JoinTypes.LEFT_MARK,
};

export function writeRelation(node: Relation, site: Site): RelMessage {
  const write = (relation: Relation): RelMessage => writeRelation(relation, site);
  const over = ({ columns }: Relation): Scope => ({ ...site, columns });
  switch (node.kind) {
    case 'scan':
      return writeScan(node, site);
    case 'values':
      return writeValues(node, site);
    case 'filter': {
      const value = { input: write(node.input), condition: writeExpression(node.condition, over(node.input)) };
      return { relType: { case: 'filter', value } };
    }
    case 'project':
      return projected(
        write(node.input),
        node.assignments.map(({ expression }) => expression),
        over(node.input),
      );
    case 'unnest':
      throw inexpressible('unnest');
    case 'join':
      return writeJoin(node, site);
    case 'aggregate':
      return writeAggregate(node, site);
    case 'window':
      return writeWindow(node, site);
    case 'order_by':
      if (node.keys.length === 0) return write(node.input);
      return {
        relType: { case: 'sort', value: { input: write(node.input), sorts: writeSorts(node.keys, over(node)) } },
      };
    case 'select_k':
      return write(fetchRows(orderBy(node.input, node.keys), 0, node.count));
    case 'fetch': {
      // No table has 2^62 rows, and a count that is rounded to a double may no longer fit i64.
      const [offsetExpr, countExpr] = [node.offset, node.count].map((rows) =>
        rows === Infinity ? undefined : writeExpression(literal(BigInt(Math.min(rows, 2 ** 62)), I64), over(node)),
      );
      return { relType: { case: 'fetch', value: { input: write(node.input), offsetExpr, countExpr } } };
    }
    case 'union':
      if (node.inputs.length < 2) return write(node.inputs[0] ?? values(node.columns, []));
      return { relType: { case: 'set', value: { op: SetRel_SetOp.UNION_ALL, inputs: node.inputs.map(write) } } };
    case 'with':
      return writeWith(node, site);
    case 'reuse':
      return writeReuse(node, site);
  }
}

/** The base schema is the whole table's, since some consumers match its columns by position. */
function writeScan({ table, fields, columns }: Scan, site: Site): RelMessage {
  const { ids, anchors, sourceOf } = site.context;
  const all = table.fields.map(({ name, type }, field) => {
    const reads = columns.filter((_, i) => fields[i] === field);
    return ids.column(
      name,
      reads.length > 0
        ? withNullable(
            type,
            reads.every((read) => read.type.nullable),
          )
        : type,
    );
  });
  const read: RelMessage = {
    relType: { case: 'read', value: { baseSchema: writeSchema(all, anchors), readType: sourceOf(table) } },
  };
  return projected(
    read,
    fields.map((field) => columnRef(all[field])),
    { ...site, columns: all },
  );
}

function writeValues({ columns, rows }: Values, site: Site): RelMessage {
  const scope = { ...site, columns: [] };
  const expressions = rows.map((row) => ({
    fields: row.map((value, i) => writeExpression(literal(value, columns[i].type), scope)),
  }));
  const named = columns.map(({ type }, i) => ({ name: `column${i}`, type }));
  const baseSchema = writeSchema(named, site.context.anchors);
  return {
    relType: { case: 'read', value: { baseSchema, readType: { case: 'virtualTable', value: { expressions } } } },
  };
}

function writeJoin(join: Join, site: Site): RelMessage {
  const node = withoutCaughtKeys(join);
  const { keys, condition, lateral } = node;
  if (node.type === 'inner' && keys.length > 0 && conjuncts(condition).length > 0) {
    // Some consumers join on equalities alone.
    return writeRelation(filter({ ...node, condition: and([]) }, condition), site);
  }
  const anchor = lateral ? site.context.anchors.ofNewRelation() : undefined;
  const left = writeRelation(node.left, site);
  const rightSite = lateral ? { ...site, outer: { ...site, columns: node.left.columns, anchor } } : site;
  const right = writeRelation(node.right, rightSite);
  const matches = and([...keys.map((key) => keyCondition(key, node)), condition]);
  if (node.type === 'inner' && !lateral && conjuncts(matches).length === 0) {
    return { relType: { case: 'cross', value: { left, right } } };
  }
  const expression = writeExpression(matches, { ...site, columns: [...node.left.columns, ...node.right.columns] });
  const value = { left, right, expression, type: JOIN_TYPES[node.type] };
  if (lateral) return { relType: { case: 'lateralJoin', value: { ...value, common: { relAnchor: anchor } } } };
  return { relType: { case: 'join', value } };
}

/** The optimizer computes a guarded key under `try`. Where Substrait cannot say that, it goes back behind its guards. */
function withoutCaughtKeys(join: Join): Join {
  const isCaught = (side: Expression): side is Try => side.kind === 'try' && !isCatchable(side);
  const bare = (side: Expression): Expression => (isCaught(side) ? side.input : side);
  const caught = join.keys.filter(({ left, right }) => isCaught(left) || isCaught(right));
  if (caught.length === 0) return join;
  const then = and(caught.map((key) => keyCondition({ ...key, left: bare(key.left), right: bare(key.right) }, join)));
  const condition = conditional([{ when: join.condition, then }], FALSE);
  return { ...join, keys: join.keys.filter((key) => !caught.includes(key)), condition };
}

function keyCondition({ left, right, nulls }: JoinKey, { type }: Join): Expression {
  const test = call(nulls === 'match' ? 'is_not_distinct_from' : 'equal', [left, right]);
  // Only a mark tells unknown from false.
  return type === 'mark' && nulls === 'differ' && test.type.nullable ? call('is_true', [test]) : test;
}

/** Few consumers follow references, so a definition is written out at each use where that is safe. */
function writeWith({ id, definition, body }: With, site: Site): RelMessage {
  const { shared, subtrees } = site.context;
  const isReferred = site.outer === undefined && needsOneEvaluation(definition);
  shared.set(id, { definition, ordinal: isReferred ? subtrees.push(writeRelation(definition, site)) - 1 : undefined });
  return writeRelation(body, site);
}

/** Whether two evaluations may differ, or copies would multiply. */
function needsOneEvaluation(node: Relation): boolean {
  if (['fetch', 'select_k', 'window', 'reuse'].includes(node.kind)) return true;
  const measures = node.kind === 'aggregate' ? node.measures : [];
  return measures.some(({ call }) => call.fn.ordered || isFloat(call.type)) || inputsOf(node).some(needsOneEvaluation);
}

function writeReuse({ id, sources }: Reuse, site: Site): RelMessage {
  const { definition, ordinal } = site.context.shared.get(id)!;
  const { columns } = definition;
  const rows: RelMessage =
    ordinal === undefined
      ? writeRelation(definition, site)
      : { relType: { case: 'reference', value: { subtreeOrdinal: ordinal } } };
  const chosen = sources.map((source) => columnRef(columns.find((column) => column.id === source)!));
  return projected(rows, chosen, { ...site, columns });
}
