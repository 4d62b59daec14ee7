import { MillraceError } from '../ir/errors.js';
import type { Column } from '../ir/expressions.js';
import { memberAt } from '../ir/members.js';
import { type Join, type Relation, type Scan, values, type With } from '../ir/relations.js';
import type { Table } from '../ir/table.js';
import type { Value } from '../ir/values.js';
import { aggregateRows } from './aggregate-rows.js';
import { evaluate, type Row, type SubqueryRunner } from './evaluate.js';
import { joinRows } from './join-rows.js';
import { type Scope, sortRows, type Tuple } from './scope.js';
import { windowRows } from './window-rows.js';

/** Sees each relation's rows once they are computed, so after those of its inputs. */
export type Observer = (relation: Relation, rows: readonly Tuple[], scope: Scope) => void;

export interface Environment {
  readonly tableRows: (table: Table) => readonly Tuple[];
  /** The rows of the enclosing queries. */
  readonly outer: Row;
  /** The rows of each enclosing `with`, by its id. */
  readonly shared: ReadonlyMap<number, readonly Row[]>;
  /** Rows to take in place of running these relations. */
  readonly given?: ReadonlyMap<Relation, readonly Tuple[]>;
  readonly observe?: Observer;
}

/**
 * Runs a plan in the plainest way: each relation in full, a row at a time, and each subquery anew for every row.
 * It is the reference for the compiled engine. `rowsOf` gives all fields of a table.
 */
export function interpret(root: Relation, rowsOf: (table: Table) => readonly (readonly Value[])[]): Value[][] {
  return run(root, outermost(rowsOf)).map((row) => [...row]);
}

export function outermost(tableRows: Environment['tableRows']): Environment {
  return { tableRows, outer: unbound, shared: new Map() };
}

function run(relation: Relation, environment: Environment): readonly Tuple[] {
  const given = environment.given?.get(relation);
  if (given) return given;
  const rows = compute(relation, environment);
  environment.observe?.(relation, rows, scopeOf(environment));
  return rows;
}

export function compute(relation: Relation, environment: Environment): readonly Tuple[] {
  const scope = scopeOf(environment);
  switch (relation.kind) {
    case 'scan':
      return scanRows(relation, environment.tableRows(relation.table.base ?? relation.table));
    case 'values':
      return relation.rows;
    case 'filter': {
      const { input, condition } = relation;
      return scope.rowsOf(input).filter((row) => scope.valueOf(condition, input.columns, row) === true);
    }
    case 'project': {
      const { input, assignments } = relation;
      return scope
        .rowsOf(input)
        .map((row) => assignments.map((to) => scope.valueOf(to.expression, input.columns, row)));
    }
    case 'unnest': {
      const { input, list } = relation;
      return scope.rowsOf(input).flatMap((row) => {
        const elements = scope.valueOf(list, input.columns, row) as readonly Value[] | null;
        return (elements ?? []).map((element) => [...row, element]);
      });
    }
    case 'join':
      return relation.lateral ? lateralRows(relation, environment) : joinRows(relation, scope);
    case 'aggregate':
      return aggregateRows(relation, scope);
    case 'window':
      return windowRows(relation, scope);
    case 'order_by':
      return sortRows(scope.rowsOf(relation.input), relation.input.columns, relation.keys, scope);
    case 'select_k':
      return sortRows(scope.rowsOf(relation.input), relation.input.columns, relation.keys, scope).slice(
        0,
        relation.count,
      );
    case 'fetch':
      return scope.rowsOf(relation.input).slice(relation.offset, relation.offset + relation.count);
    case 'union':
      return relation.inputs.flatMap((input) => scope.rowsOf(input));
    case 'with':
      return run(relation.body, sharing(relation, scope.rowsOf(relation.definition), environment));
    case 'reuse': {
      const rows = environment.shared.get(relation.id);
      if (!rows) throw new TypeError(`reuse ${relation.id} is outside its with`);
      return rows.map((row) => relation.sources.map((id) => row(id)));
    }
  }
}

/** The environment of a `with`'s body. */
export function sharing({ id, definition }: With, rows: readonly Tuple[], environment: Environment): Environment {
  const bound = rows.map((tuple) => bind(definition.columns, tuple, unbound));
  return { ...environment, shared: new Map(environment.shared).set(id, bound) };
}

/** Joins each left row by itself to the right's rows for it. */
function lateralRows(join: Join, environment: Environment): readonly Tuple[] {
  const { columns } = join.left;
  return run(join.left, environment).flatMap((row) => {
    const scope = scopeOf({ ...environment, outer: bind(columns, row, environment.outer) });
    return joinRows({ ...join, left: values(columns, [row]) }, scope);
  });
}

export function scopeOf(environment: Environment): Scope {
  const runSubquery: SubqueryRunner = (relation, outer) =>
    run(relation, { ...environment, outer, given: undefined }).map((tuple) => bind(relation.columns, tuple, outer));
  return {
    rowsOf: (relation) => run(relation, environment),
    valueOf: (expression, columns, tuple) => evaluate(expression, bind(columns, tuple, environment.outer), runSubquery),
  };
}

function scanRows({ table, fields, columns }: Scan, rows: readonly Tuple[]): readonly Tuple[] {
  return rows.map((row) =>
    fields.map((field, i) => {
      const member = table.base && memberAt(table.base.fields, field);
      const value = member ? member.path.reduce(partOf, row[member.field]) : row[field];
      if (value !== null || columns[i].type.nullable) return value;
      const place = `table ${table.name}, column ${table.fields[field].name}`;
      throw new MillraceError('invalid_data', 'a null in a column that is not nullable', { place });
    }),
  );
}

function partOf(struct: Value, index: number): Value {
  return struct === null ? null : (struct as readonly Value[])[index];
}

function bind(columns: readonly Column[], tuple: Tuple, outer: Row): Row {
  return (id) => {
    const index = columns.findIndex((column) => column.id === id);
    return index < 0 ? outer(id) : tuple[index];
  };
}

function unbound(id: number): never {
  throw new TypeError(`column #${id} is not in scope`);
}
