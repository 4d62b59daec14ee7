import type { ColumnIds } from '../../../ir/column-ids.js';
import { type Column, columnRef, type Expression } from '../../../ir/expressions.js';
import { memberPosition, withMembers } from '../../../ir/members.js';
import { passThrough, project, type Relation, type Scan, scan } from '../../../ir/relations.js';
import { type DataType, type StructType, withNullable } from '../../../ir/types.js';
import { mapChildren } from '../../../ir/walk-expression.js';
import { expressionsOf, inputsOf, mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import type { Mask } from '../../../kernels/mask.js';
import { maskFunction, structFieldFunction } from '../../../kernels/scalar/nested-values.js';
import { select } from '../plan/columns.js';
import { type Rewriting, rewritingUp } from '../plan/rewriting.js';
import { relationsIn, visitExpressions } from '../plan/walk-steps.js';
import type { Rule } from '../rule.js';

/**
 * Reads the fields of a stored struct as columns of their own, which have their own encodings and statistics. If nothing
 * else needs the struct, `prune_columns` then drops it.
 *
 * Guard: `select s.x from (select s from t group by s)` reads the field of a group, which no member of `t` holds.
 */
export const scanMembers: Rule = {
  name: 'scan_members',
  rewrite: (root, { ids }) => new MemberReader(ids).rewrite(root),
};

/** A value that is a scanned struct column, or a part of one. */
interface Origin {
  readonly scan: Scan;
  readonly field: number;
  readonly path: readonly number[];
  /** Of that part. It is required if the plan declares so of the column, and the table of the fields on the path. */
  readonly type: DataType;
  /** What the value keeps of that part. */
  readonly mask?: Mask;
}

class MemberReader {
  private readonly origins = new Map<number, Origin>();
  /** For each scan, the columns to add, by their position in its table. */
  private readonly wanted = new Map<Scan, Map<number, Column>>();
  private readonly added = new Set<number>();
  private isUsed = false;

  constructor(private readonly ids: ColumnIds) {}

  *rewrite(root: Relation): Rewriting {
    for (const node of (yield* relationsIn(root)).reverse()) {
      if (node.kind === 'scan') this.noteScan(node);
      if (this.origins.size === 0) continue;
      yield* visitExpressions(expressionsOf(node), (each) => this.memberFor(each) === undefined);
      for (const { column, expression } of node.kind === 'project' ? node.assignments : []) {
        const origin = this.originOf(expression);
        if (origin) this.origins.set(column.id, origin);
      }
    }
    if (this.wanted.size === 0) return root;
    const result = yield rewritingUp(root, (node) => this.withMembers(node));
    return this.isUsed ? select(result, root.columns) : root;
  }

  private noteScan(node: Scan): void {
    if (!node.table.readsMembers) return;
    node.columns.forEach(({ id, type }, i) => {
      if (type.kind === 'struct') this.origins.set(id, { scan: node, field: node.fields[i], path: [], type });
    });
  }

  private originOf(expression: Expression): Origin | undefined {
    if (expression.kind === 'column') return this.origins.get(expression.id);
    if (expression.kind !== 'call' || (expression.fn !== structFieldFunction && expression.fn !== maskFunction))
      return undefined;
    const origin = this.originOf(expression.args[0]);
    if (!origin) return undefined;
    const { mask } = origin;
    if (expression.fn === maskFunction)
      return mask ? undefined : { ...origin, mask: JSON.parse(expression.options.mask) as Mask };
    const index = Number(expression.options.index);
    if (!mask) return inside(origin, index);
    if (mask.kind !== 'struct' || mask.unwrap) return undefined;
    return { ...inside(origin, mask.fields[index].index), mask: mask.fields[index].child };
  }

  /** The column that can stand for a field of a struct. */
  private memberFor(expression: Expression): Column | undefined {
    const origin = expression.kind === 'call' ? this.originOf(expression) : undefined;
    if (!origin || origin.mask) return undefined;
    const { table } = origin.scan;
    const position = memberPosition(table.fields, origin.field, origin.path);
    const columns = this.wanted.get(origin.scan) ?? new Map<number, Column>();
    if (!columns.has(position)) {
      const column = this.ids.column(withMembers(table).fields[position].name, origin.type);
      this.wanted.set(origin.scan, columns.set(position, column));
      this.added.add(column.id);
    }
    return columns.get(position);
  }

  /** The members travel up from their scans, as far as an aggregate or a node that takes its columns by position. */
  private withMembers(node: Relation): Relation {
    const isAdded = ({ id }: Column): boolean => this.added.has(id);
    const without = (input: Relation): Relation =>
      select(
        input,
        input.columns.filter((column) => !isAdded(column)),
      );
    if (node.kind === 'scan') {
      const members = this.wanted.get(node);
      if (!members) return node;
      return scan(withMembers(node.table), [...node.fields, ...members.keys()], [...node.columns, ...members.values()]);
    }
    if (node.kind === 'union') return mapInputs(node, without);
    if (node.kind === 'with') return mapInputs(node, (input, i) => (i === 0 ? without(input) : input));
    const offered = inputsOf(node).flatMap(({ columns }) => columns.filter(isAdded));
    if (offered.length === 0) return node;
    const replace = (expression: Expression): Expression => {
      const id = this.memberFor(expression)?.id;
      const member = id === undefined ? undefined : offered.find((column) => column.id === id);
      if (!member || (member.type.nullable && !expression.type.nullable)) return mapChildren(expression, replace);
      this.isUsed = true;
      return columnRef({ ...member, type: expression.type });
    };
    const next = mapExpressions(node, replace);
    return next.kind === 'project' ? project(next.input, [...next.assignments, ...offered.map(passThrough)]) : next;
  }
}

function inside(origin: Origin, index: number): Origin {
  const { type } = (origin.type as StructType).fields[index];
  return { ...origin, path: [...origin.path, index], type: withNullable(type, type.nullable || origin.type.nullable) };
}
