import { childTypes } from '../../ir/chunk.js';
import { newColumn } from '../../ir/column-ids.js';
import type { Column, Expression } from '../../ir/expressions.js';
import {
  aggregate,
  type Assignment,
  fetchRows,
  filter,
  type Measure,
  orderBy,
  passThrough,
  project,
  type Relation,
  reuse,
  scan,
  selectK,
  union,
  unnest,
  values,
  withShared,
} from '../../ir/relations.js';
import { type Field, withNullable } from '../../ir/types.js';
import { call } from '../../kernels/calls.js';
import { makeList } from '../../kernels/nested.js';
import { measure } from './aggregate-calls.js';
import type { Choices } from './choices.js';
import { admitted, type Context, type Generated, infallible, over, weightOf } from './context.js';
import { familyOf } from './data-types.js';
import { expression, operandsFor, scalarQuery, subqueryPredicate } from './expressions.js';
import { anyJoin } from './joins.js';
import { columnPair, constant, convert, guard, leaf, leafOfType } from './operands.js';
import { COMPARISONS } from './scalar-calls.js';
import { inFixedOrder, sortKey, totalKeys } from './sorting.js';
import { tableData } from './table-data.js';
import { windowed } from './windows.js';

/** The most rows in a table that is joined to others, which bounds the interpreter's work. */
const JOINED_ROWS = 7;

/** A relation with at least one column and exactly one right answer, as a multiset or, if `ordered`, as a list. */
export function relation(choices: Choices, context: Context, depth: number): Generated {
  const make = (own: Choices): Generated => {
    if (depth <= 0) return correlate(own, context, source(own, context));
    const input = (): Generated => relation(own, context, depth - 1);
    const smaller = (): Generated =>
      relation(own, { ...context, maxRows: Math.min(context.maxRows, JOINED_ROWS) }, own.below(depth));
    const joined = (): Generated => {
      const inputs = [input().relation, smaller().relation];
      const [left, right] = own.chance(30) ? inputs.reverse() : inputs;
      const pairs = { relation: anyJoin(own, context, left, right), ordered: false };
      return own.chance(35) ? filteredOnLastColumns(own, context, pairs) : pairs;
    };
    const generated = own.weighted(
      [1, () => correlate(own, context, source(own, context))],
      [weightOf(4, context, 'filter'), () => filtered(own, context, input())],
      [3, () => projected(own, context, input())],
      [context.nesting > 0 ? 7 : 0, () => withSubquery(own, context, input())],
      [weightOf(7, context, 'join', 'cross'), joined],
      [weightOf(4, context, 'aggregate'), () => grouped(own, context, input().relation)],
      [weightOf(3, context, 'window'), () => windowed(own, context, input())],
      [weightOf(2, context, 'sort'), () => sorted(own, context, input())],
      [weightOf(2, context, 'fetch'), () => limited(own, context, input())],
      [
        weightOf(2, context, 'union'),
        () => united(own, context, [input(), ...own.list('input', 1, 2, (other) => relation(other, context, 0))]),
      ],
      [1, () => sharing(own, context, depth)],
      [context.columnTypes ? 5 : 0, () => unnested(own, context, input())],
    );
    return own.chance(20) ? correlate(own, context, generated) : generated;
  };
  const made = admitted(choices, context, 'relation', make, (generated) => generated.relation);
  return { ...made, ordered: made.ordered && (context.narrowing?.keepsOrder ?? true) };
}

function unnested(choices: Choices, context: Context, { relation: input, ordered }: Generated): Generated {
  const value = expression(choices, { ...over(context, input), nesting: 0 }, choices.below(2), 'other');
  const list = value.type.kind === 'list' ? value : makeList([value, value]);
  return { relation: unnest(input, list, newColumn('element', childTypes(list.type)[0])), ordered };
}

function source(choices: Choices, context: Context): Generated {
  const { tables, shared, maxRows, narrowing } = context;
  if (shared.length > 0 && choices.chance(70)) {
    const { id, columns } = choices.oneOf(shared);
    const kept = someOf(choices, columns);
    const sources = kept.map((column) => column.id);
    return { relation: reuse(id, sources, kept.map(fresh)), ordered: false };
  }
  if (choices.chance(weightOf(10, context, 'virtual_table'))) {
    const { fields, rows } = tableData(choices, 'v', Math.min(maxRows, 4), context.columnTypes, narrowing);
    return { relation: values(fields.map(fresh), rows), ordered: true };
  }
  const earlier = [...tables].filter(([, { rows }]) => rows.length <= maxRows).map(([table]) => table);
  const table =
    earlier.length > 0 && choices.chance(30)
      ? choices.oneOf(earlier)
      : context.addTable(
          choices.part('table', (own) => tableData(own, `t${tables.size}`, maxRows, context.columnTypes, narrowing)),
        );
  const { fields } = tables.get(table)!;
  const read = someOf(choices, [...fields.keys()]);
  const columns = read.map((field) => fresh(fields[field]));
  return { relation: scan(table, read, columns), ordered: true };
}

/** Inside a subquery, often ties the rows to an enclosing row. */
function correlate(choices: Choices, context: Context, { relation: input, ordered }: Generated): Generated {
  const pair = choices.chance(70) ? columnPair(choices, input.columns, context.outer) : undefined;
  if (!pair) return { relation: input, ordered };
  const condition = call(choices.chance(40) ? choices.oneOf(COMPARISONS) : 'equal', pair);
  return { relation: filter(input, guard(choices, infallible(context), condition)), ordered };
}

function filtered(choices: Choices, context: Context, { relation: input, ordered }: Generated): Generated {
  const condition = expression(choices, predicateScope(context, input), choices.between(0, 2), 'bool');
  // Random conditions are mostly false or null, and an empty result tests little.
  return { relation: filter(input, choices.chance(35) ? call('is_not_true', [condition]) : condition), ordered };
}

/** Over a join, these are the columns that it pads with nulls or adds as a mark, which decide what may be rewritten. */
function filteredOnLastColumns(choices: Choices, context: Context, { relation: input, ordered }: Generated): Generated {
  const scope = { ...predicateScope(context, input), columns: input.columns.slice(-2), nesting: 0 };
  const condition = choices.chance(30)
    ? call(choices.oneOf(['is_null', 'is_not_null']), [expression(choices, scope, choices.below(2))])
    : expression(choices, scope, choices.below(3), 'bool');
  return { relation: filter(input, choices.chance(35) ? call('is_not_true', [condition]) : condition), ordered };
}

function projected(choices: Choices, context: Context, { relation: input, ordered }: Generated): Generated {
  const computed = choices.list('assignment', 1, 3, (own) => assign(expression(own, over(context, input), 2)));
  const kept = choices.chance(15) ? [] : someOf(choices, input.columns).map(passThrough);
  return { relation: project(input, [...kept, ...computed]), ordered };
}

function withSubquery(choices: Choices, context: Context, { relation: input, ordered }: Generated): Generated {
  if (!choices.chance(55))
    return { relation: filter(input, subqueryPredicate(choices, predicateScope(context, input))), ordered };
  const scope = over(context, input);
  const value = choices.chance(50)
    ? scalarQuery(choices, scope, choices.oneOf(['exact', 'exact', 'exact', 'text', 'float']))
    : subqueryPredicate(choices, scope);
  // This uses the one subquery in two places, as a test and as a result.
  const result = choices.chance(20) ? call('coalesce', [value, constant(choices, value.type)]) : value;
  return { relation: project(input, [...input.columns.map(passThrough), assign(result)]), ordered };
}

function grouped(choices: Choices, context: Context, input: Relation): Generated {
  const scope = { ...over(context, input), nesting: choices.chance(15) ? context.nesting : 0 };
  const keys = choices.list('key', 0, 3, (own) => assign(expression(own, scope, own.chance(25) ? 1 : 0)));
  const grouping = scope.nesting > 0 ? [] : keys.map((key) => key.expression);
  const anyMeasure = (own: Choices): Measure =>
    measure(own, scope, operandsFor(own, scope, own.chance(30) ? 1 : 0), grouping);
  const measures = choices.list('measure', keys.length > 0 ? 0 : 1, 4, (own) =>
    admitted(own, scope, 'function', anyMeasure, (made, rows) => aggregate(rows, [], [made])),
  );
  return { relation: aggregate(input, keys, measures), ordered: keys.length === 0 };
}

function sorted(choices: Choices, context: Context, input: Generated): Generated {
  const scope = over(context, input.relation);
  const leading = choices.list('key', 1, 3, (own) => sortKey(own, expression(own, scope, own.chance(25) ? 1 : 0)));
  const keys = totalKeys(choices, input, leading);
  const count = choices.chance(30) ? rowCount(choices, context) : undefined;
  return {
    relation: count === undefined ? orderBy(input.relation, keys) : selectK(input.relation, keys, count),
    ordered: true,
  };
}

function limited(choices: Choices, context: Context, input: Generated): Generated {
  const offset = takesFirstRow(choices, context) ? 0 : choices.oneOf([0, 0, 0, 1, 2, 5]);
  const count = choices.chance(15) ? Infinity : rowCount(choices, context);
  return { relation: fetchRows(inFixedOrder(choices, input), offset, count), ordered: true };
}

function united(choices: Choices, context: Context, inputs: readonly Generated[]): Generated {
  const [{ relation: first }, ...rest] = inputs;
  const conforming = rest.map(({ relation: input }) => {
    const scope = over(context, input);
    const assignments = first.columns.map(({ type }) =>
      choices.part('conversion', (own) => {
        const family = familyOf(type);
        return assign(family === 'other' ? leafOfType(own, scope, type) : convert(own, leaf(own, scope, family), type));
      }),
    );
    return project(input, assignments);
  });
  const all = choices.chance(30) ? [...conforming, first] : [first, ...conforming];
  const columns = first.columns.map(({ name, type }, i) => {
    const nullable = all.some((input) => input.columns[i].type.nullable);
    return newColumn(name, withNullable(type, nullable));
  });
  return { relation: union(all, columns), ordered: inputs.every(({ ordered }) => ordered) };
}

function sharing(choices: Choices, context: Context, depth: number): Generated {
  const small = { ...context, maxRows: Math.min(context.maxRows, JOINED_ROWS) };
  const { relation: definition } = relation(choices, small, choices.below(2));
  // A column's id is unique in the process, so it also serves to name the definition.
  const { id } = fresh(definition.columns[0]);
  const shared = [...context.shared, { id, columns: definition.columns }];
  const body = relation(choices, { ...context, shared }, Math.max(depth - 1, choices.below(2)));
  return { relation: withShared(id, definition, body.relation), ordered: body.ordered };
}

/** A filter inside a subquery may become a join condition. */
function predicateScope(context: Context, input: Relation): Context {
  return over(context.outer.length > 0 ? infallible(context) : context, input);
}

function rowCount(choices: Choices, context: Context): number {
  return takesFirstRow(choices, context) ? 1 : choices.oneOf([1, 1, 2, 2, 3, 3, 5, 10, 40, 1000, 0]);
}

/** The usual limit in a correlated subquery. */
function takesFirstRow(choices: Choices, { outer }: Context): boolean {
  return outer.length > 0 && !choices.chance(50);
}

/** Mostly all of the items, and never none. */
function someOf<T>(choices: Choices, items: readonly T[]): readonly T[] {
  if (!choices.chance(25)) return items;
  const kept = items.filter(() => !choices.chance(35));
  return kept.length === 0 ? items : choices.chance(30) ? kept.reverse() : kept;
}

function assign(value: Expression): Assignment {
  return { column: newColumn('x', value.type), expression: value };
}

function fresh({ name, type }: Field): Column {
  return newColumn(name, type);
}
