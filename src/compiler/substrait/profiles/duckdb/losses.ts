import { type Expression_Literal, SetRel_SetOp as SetOp } from '../../../../gen/substrait/algebra_pb.js';
import type { Loss } from '../../dialect/profile.js';
import { PICKING } from '../window-names.js';

const ORDERED = new Set('string_agg group_concat listagg list array_agg last'.split(' '));
const JOINING = new Set('string_agg group_concat listagg'.split(' '));
const RANKING = new Set('row_number rank dense_rank percent_rank cume_dist ntile'.split(' '));

export const LOSSES: readonly Loss[] = [
  {
    name: 'not_like',
    message: 'DuckDB writes NOT LIKE as not_equal. It runs as an inequality, in which % and _ are plain characters',
    call: ({ written, args: [, other] }) =>
      written === 'not_equal' &&
      other?.kind === 'literal' &&
      typeof other.value === 'string' &&
      /[%_]/.test(other.value),
  },
  {
    name: 'between',
    message: 'DuckDB also writes a pair of strict bounds as between. It runs with both bounds included',
    call: ({ written }) => written === 'between',
  },
  {
    name: 'interval_days',
    message: 'DuckDB leaves out the days and time of an interval that has months. It runs with the months alone',
    expression: ({ case: kind, value }) => kind === 'literal' && hasMonths(value),
  },
  {
    name: 'aggregate_filter',
    message: "DuckDB leaves out an aggregate's FILTER. It runs over all rows",
    relation: ({ case: kind, value }) => kind === 'aggregate' && value.measures.length > 0,
  },
  {
    name: 'aggregate_order',
    message: "DuckDB leaves out an aggregate's ORDER BY. It runs in the order of its input",
    call: ({ written }, kind) => kind === 'aggregates' && ORDERED.has(written),
  },
  {
    name: 'separator',
    message: 'DuckDB leaves out the separator of string_agg. It runs with a comma',
    call: ({ written, args }) => JOINING.has(written) && args.length === 1,
  },
  {
    name: 'first',
    message: 'DuckDB writes first as any_value. It runs as any_value, which skips nulls',
    call: ({ written, args }) => written === 'any_value' && args.some(({ type }) => type.nullable),
  },
  {
    name: 'grouping_sets',
    message: 'This release of DuckDB writes ROLLUP, CUBE and GROUPING SETS as one grouping. It runs by all the keys',
    relation: ({ case: kind, value }) =>
      kind === 'aggregate' &&
      value.groupingExpressions.length === 0 &&
      value.groupings[0]?.groupingExpressions.length > 0,
  },
  {
    name: 'distinct_on',
    message: 'DuckDB writes DISTINCT ON as DISTINCT. It runs on all the columns',
    relation: ({ case: kind, value }) =>
      kind === 'aggregate' && value.measures.length === 0 && value.groupingExpressions.length > 1,
  },
  {
    name: 'set_all',
    message: 'DuckDB leaves out the ALL of INTERSECT and EXCEPT. It runs without repeated rows',
    relation: ({ case: kind, value }) =>
      kind === 'set' && (value.op === SetOp.MINUS_PRIMARY || value.op === SetOp.INTERSECTION_PRIMARY),
  },
  {
    name: 'window_filter',
    message: "DuckDB leaves out a window's FILTER and EXCLUDE, and writes GROUPS as ROWS. It runs as written",
    call: ({ written }, kind) => kind === 'windows' && !RANKING.has(written) && !PICKING.has(written),
  },
  {
    name: 'ignore_nulls',
    message: 'DuckDB leaves out IGNORE NULLS. The function respects nulls',
    call: ({ written, args }, kind) => kind === 'windows' && PICKING.has(written) && args[0]?.type.nullable,
  },
];

function hasMonths({ literalType }: Expression_Literal): boolean {
  return literalType.case === 'intervalYearToMonth';
}
