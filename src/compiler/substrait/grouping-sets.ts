import type { ColumnIds } from '../../ir/column-ids.js';
import { type Column, columnRef, conditional, type Expression, literal } from '../../ir/expressions.js';
import {
  aggregate,
  type Assignment,
  join,
  type Measure,
  passThrough,
  project,
  type Relation,
  values,
} from '../../ir/relations.js';
import { call } from '../../kernels/calls.js';
import { duplicateRows } from '../lower/duplicate-rows.js';
import { inTwoLevels } from '../lower/partial-measures.js';
import { numbered } from '../lower/windows.js';
import { measureOrDefault, withPresence } from '../optimize/decorrelate/unnested.js';
import { extend, padded } from '../optimize/plan/columns.js';

/** The positions of a set's keys. */
export type GroupingSet = readonly number[];

/** Rows that hold the keys, and the measures to compute over them. */
interface Prepared {
  readonly rows: Relation;
  readonly measures: readonly Measure[];
}

/**
 * Outputs the keys, the measures and the position of the set. Each row is copied for each set, with nulls for the
 * keys that the set lacks, and one aggregate groups all the copies.
 */
export function groupingSets(
  ids: ColumnIds,
  input: Relation,
  keys: readonly Assignment[],
  sets: readonly GroupingSet[],
  measures: readonly Measure[],
): Relation {
  const hasFinest = sets.some((set) => keys.every((_, i) => set.includes(i)));
  const prepared = (hasFinest && finestGroups(ids, input, keys, measures)) || plainRows(ids, input, keys, measures);
  const { relation, index, isCopy } = duplicateRows(ids, prepared.rows, sets.length);
  const masked = keys.map(({ column }, key) => {
    const holders = positionsOf(sets, (set) => set.includes(key));
    const branches = [{ when: isCopy(holders), then: columnRef(column) }];
    const everywhere = holders.length === sets.length;
    const expression = everywhere ? columnRef(column) : conditional(branches, literal(null, column.type));
    return { column: ids.column(column.name, expression.type), expression };
  });
  const position = { column: ids.column('grouping_set', index.type), expression: columnRef(index) };
  const groups = aggregate(relation, [...masked, position], prepared.measures);
  const keyColumns = masked.map(({ column }) => column);
  const empty = positionsOf(sets, (set) => set.length === 0);
  if (empty.length > 0) return withTotals(ids, groups, keyColumns, prepared.measures, position.column, empty);
  return project(groups, [...keyColumns, ...measures.map(({ column }) => column), position.column].map(passThrough));
}

/** Where one set has all the keys, as in a ROLLUP or CUBE, only its groups need to be copied. */
function finestGroups(
  ids: ColumnIds,
  input: Relation,
  keys: readonly Assignment[],
  measures: readonly Measure[],
): Prepared | undefined {
  const levels = inTwoLevels(ids, measures);
  if (!levels || keys.length === 0) return undefined;
  const partials = levels.flatMap(({ partials }) => partials);
  return { rows: aggregate(input, keys, partials), measures: levels.map(({ merged }) => merged) };
}

/** A join may lose the order of rows, so measures that depend on it sort by the rows' numbers. */
function plainRows(
  ids: ColumnIds,
  input: Relation,
  keys: readonly Assignment[],
  measures: readonly Measure[],
): Prepared {
  const seesOrder = ({ call }: Measure): boolean => call.fn.ordered === true || call.sorts.length > 0;
  if (!measures.some(seesOrder)) return { rows: extend(input, keys), measures };
  const { relation, number } = numbered(ids, input, 'row_number', []);
  const last = { expression: number, descending: false, nullsFirst: false };
  const sorted = ({ column, call }: Measure): Measure => ({ column, call: { ...call, sorts: [...call.sorts, last] } });
  return { rows: extend(relation, keys), measures: measures.map((each) => (seesOrder(each) ? sorted(each) : each)) };
}

/** Gives each empty set its one row also when there is no input. */
function withTotals(
  ids: ColumnIds,
  groups: Relation,
  keys: readonly Column[],
  measures: readonly Measure[],
  position: Column,
  emptySets: readonly number[],
): Relation {
  const expected = ids.column(position.name, position.type);
  const { relation, present } = withPresence(ids, groups);
  const rows = emptySets.map((set) => [set]);
  const condition = call('equal', [columnRef(position), columnRef(expected)]);
  const joined = join('full', relation, values([expected], rows), { condition });
  // Only rows that have a default are padded, so a column that had no nulls has none now.
  const typedAs = ({ name, type }: Column, expression: Expression): Assignment => ({
    column: ids.column(name, type),
    expression,
  });
  const set = call('coalesce', [columnRef(padded(position)), columnRef(padded(expected))]);
  return project(joined, [
    ...keys.map((key) => passThrough(padded(key))),
    ...measures.map((measure) => typedAs(measure.column, measureOrDefault(measure, present))),
    typedAs(position, set),
  ]);
}

function positionsOf(sets: readonly GroupingSet[], test: (set: GroupingSet) => boolean): number[] {
  return sets.flatMap((set, i) => (test(set) ? [i] : []));
}
